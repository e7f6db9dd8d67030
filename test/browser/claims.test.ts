import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, see, useBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { decisionBar, expectClaim, queueRows, queueMaker, reading } from '../support/reviewing';
import { post } from '../support/stories';

const beadle = useBeadle();
const browser = useBrowser();
const queueOf = queueMaker(beadle, browser);

async function decisionsIn(forum) {
  const { nodes } = await forum.ask(
    '{ auditLog(filter: { actions: ["decidePosts"] }) { nodes { summary } } }',
  );
  return nodes.map(({ summary }) => summary);
}

browserTest(
  'two moderators open one post: the first has it, and the second is told what became of it',
  async () => {
    const { forum, page: first } = await queueOf(['one']);
    const second = await browser.signIn(forum, { name: 'early-bird', path: '/?post=one' });
    // Loading the page claims nothing, so the post is still there for the taking.
    await reading(second, 'casino one');

    await first.keyboard.press('j');
    await expectClaim(forum, 'one', 'night-owl');
    await see(decisionBar(second), 'night-owl is reviewing this post');
    await second.keyboard.press('a');

    await reading(first, 'casino one');
    await first.keyboard.press('r');
    await see(decisionBar(second), 'Removed by night-owl while you were reading');
    await see(queueRows(second), 'No longer in this list');
    await expectAccessible(second);
    expect(await decisionBar(second).getByRole('button', { name: 'Approve' }).isDisabled()).toBe(true);
    expect(await decisionsIn(forum)).toEqual(['Removed the post']);
  },
);

browserTest('a claim is renewed while its moderator is active, and released on leaving', async () => {
  const { forum, page } = await queueOf(['one', 'two']);
  const claimedUntil = async () => (await forum.post('one', 'review { claim { until } }')).review.claim.until;
  await page.keyboard.press('j');
  await expectClaim(forum, 'one', 'night-owl');
  const atFirst = await claimedUntil();

  await page.clock.setSystemTime(Date.now() + 120_000);
  await page.keyboard.press('ArrowDown');
  await eventually(async () => expect(await claimedUntil()).not.toBe(atFirst));

  await page.keyboard.press('j');
  await expectClaim(forum, 'two', 'night-owl');
  await expectClaim(forum, 'one', undefined);
  await page.goto('/log');
  await expectClaim(forum, 'two', undefined);
});

browserTest('an edit or an appeal waits to be shown, and nothing is decided until it has been', async () => {
  const { forum, page } = await queueOf(['one']);
  await page.keyboard.press('j');
  await reading(page, 'casino one');

  await forum.submit(post('one', 'casino one with a sting'));
  await see(decisionBar(page), 'This post was edited while you were reading');
  await page.keyboard.press('a');
  expect(await page.getByRole('article').innerText()).not.toContain('sting');

  await page.keyboard.press('e');
  await reading(page, 'with a sting');
  expect(await page.locator('ins').allInnerTexts()).toEqual([' with a sting']);

  await forum.ask('mutation { appealPost(id: "one", reason: "Only a joke") { id } }');
  await see(decisionBar(page), 'The author has just appealed. Only a joke');
  await page.keyboard.press('a');
  await page.keyboard.press('e');
  await reading(page, 'with a sting');
  await page.keyboard.press('r');
  await see(page, 'Nothing needs you');
  expect(await decisionsIn(forum)).toEqual(['Removed the post']);
});
