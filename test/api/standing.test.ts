import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { ALWAYS, HAS_LINK, LINK, post, when } from '../support/stories';

const beadle = useBeadle();
const suspending = (name, points, more) => ({
  name,
  rules: [{ all: [['user:warningPoints', '>=', points]] }],
  onGain: ['suspend'],
  onLoss: ['unsuspend'],
  ...more,
});
const standingOf = (forum) => forum.user('ann', 'warningPoints suspended');

async function suspendedAfter(forum, facts, event = 'login') {
  await forum.submitUser({ id: 'ann', ...facts }, event);
  return (await standingOf(forum)).suspended;
}

describe('warning points', () => {
  const ruleset = {
    post: [when(HAS_LINK, [{ action: 'user:warn', with: { points: 5, expires: '1d' } }])],
    user: [suspending('Ten points', 12)],
  };
  const offend = (forum, id, warningPoints) =>
    forum.submit(post(id, LINK, { author: { id: 'ann', warningPoints } }));

  test('add up although the forum keeps reporting its old total', async () => {
    const forum = await beadle.newForum(ruleset);
    await offend(forum, '1', 3);
    await offend(forum, '2', 3);
    await forum.submitUser({ id: 'ann', warningPoints: 3 }, 'login');

    expect(await standingOf(forum)).toEqual({ warningPoints: 13, suspended: true });
  });

  test('count once when the forum carries them out, and expire without its saying so', async () => {
    const forum = await beadle.newForum(ruleset);
    const { id } = await offend(forum, '1', 3);
    await offend(forum, '2', 8);
    await forum.submitUser({ id: 'ann', warningPoints: 13 }, 'login');
    expect(await standingOf(forum)).toEqual({ warningPoints: 13, suspended: true });

    await beadle.sql('UPDATE beadle_user.effect SET expires_at = $2 WHERE inspection_id = $1', [
      id,
      new Date(),
    ]);
    await eventually(async () =>
      expect(await standingOf(forum)).toEqual({ warningPoints: 8, suspended: false }),
    );

    for (const [reported, warningPoints] of [
      [13, 8],
      [8, 8],
      [9, 9],
    ]) {
      await forum.submitUser({ id: 'ann', warningPoints: reported }, 'login');
      expect(await standingOf(forum)).toEqual({ warningPoints, suspended: false });
    }
  });
});

describe('losing a criterion that suspends', () => {
  test('leaves a suspension that a post led to, and says so instead of telling the forum to lift it', async () => {
    const forum = await beadle.newForum({
      post: [when(HAS_LINK, ['user:suspend'], { name: 'Threat' })],
      user: [suspending('Ten points', 10)],
    });
    await forum.submit(post('1', LINK, { author: { id: 'ann' } }));
    await forum.submitUser({ id: 'ann', warningPoints: 10 });

    expect(await forum.submitUser({ id: 'ann', warningPoints: 9 })).toMatchObject({
      actions: [{ name: 'unsuspend', state: 'SKIPPED', note: expect.stringContaining('"Threat" stands') }],
    });
    expect(await forum.user('ann', 'suspended sanctions { conditionals }')).toEqual({
      suspended: true,
      sanctions: [{ conditionals: ['Threat'] }],
    });
  });

  test('leaves a suspension that the forum had made before, but ends one that the forum only carried out', async () => {
    for (const before of [true, false]) {
      const forum = await beadle.newForum({ user: [suspending('Ten points', 10)] });
      await forum.submitUser({ id: 'ann', suspended: before });
      await forum.submitUser({ id: 'ann', warningPoints: 10 });

      expect(await suspendedAfter(forum, { suspended: true, warningPoints: 0 })).toBe(before);
      expect(await suspendedAfter(forum, { suspended: false })).toBe(false);
    }
  });

  test("ends its own suspension, while another's timed one runs its course", async () => {
    const week = { onGain: [{ action: 'suspend', with: { expires: '1w' } }], onLoss: [] };
    const forum = await beadle.newForum({ user: [suspending('Long', 20), suspending('Short', 5, week)] });
    for (const warningPoints of [5, 20, 6, 0]) await forum.submitUser({ id: 'ann', warningPoints });

    expect(await forum.user('ann', 'sanctions { conditionals }')).toEqual({
      sanctions: [{ conditionals: ['Short'] }],
    });
  });

  test('ends the suspensions of all that gave one, when it is the last, even under an earlier name', async () => {
    const forum = await beadle.newForum({ user: [suspending('Old name', 5)] });
    await forum.submitUser({ id: 'ann', warningPoints: 5 });
    await forum.publish({ user: [suspending('Five', 5), suspending('Ten', 10)] });

    const seen = [];
    for (const warningPoints of [5, 10, 5, 0]) seen.push(await suspendedAfter(forum, { warningPoints }));
    expect(seen).toEqual([true, true, true, false]);
  });

  test.each([{}, { suspended: false }])(
    "does not hide a moderator's later suspension, after %j",
    async (facts) => {
      const forum = await beadle.newForum({ user: [suspending('Ten points', 10)] });
      await forum.submitUser({ id: 'ann', warningPoints: 10, ...facts });

      expect(await suspendedAfter(forum, { warningPoints: 0 })).toBe(false);
      expect(await suspendedAfter(forum, { suspended: true })).toBe(true);
    },
  );
});

test("a plain conditional's unsuspend ends every suspension", async () => {
  const forum = await beadle.newForum({
    post: [when(HAS_LINK, ['user:suspend'])],
    user: [when(ALWAYS, ['unsuspend'], { events: ['pardon'] })],
  });
  await forum.submit(post('1', LINK, { author: { id: 'ann' } }));

  expect([await suspendedAfter(forum, {}), await suspendedAfter(forum, {}, 'pardon')]).toEqual([true, false]);
});
