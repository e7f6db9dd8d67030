import { startOn, useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { review } from '../support/moderation';
import { closeStandIns, CONFIGURE, connect, ON_LOOPBACK } from '../support/providers';
import { CORRECT, scoreOf } from '../support/scores';
import { post, when } from '../support/stories';

const beadle = useBeadle(ON_LOOPBACK);
afterEach(closeStandIns);

const by = (name) => ({
  ip: '198.51.100.7',
  userAgent: 'Browser/1',
  author: { id: name, name, email: `${name}@mail.example` },
});
const told = ({ requests }) => requests.filter(({ path }) => /submit|suggest/.test(path));
const allSent = () =>
  eventually(async () =>
    expect(await beadle.sql('SELECT FROM beadle_inspection.correction WHERE send_at IS NOT NULL')).toEqual(
      [],
    ),
  );

async function withAkismet(input) {
  const forum = await beadle.newForum({ post: [when(['akismet:spam', '=', true], ['unapprove'])] });
  return { forum, akismet: await connect(forum, 'AKISMET', input) };
}

test('Akismet is told where moderators found it wrong, in the words that it was asked in', async () => {
  const { forum, akismet } = await withAkismet();
  const decisions = {
    missed: 'SPAM',
    wronged: 'APPROVE',
    caught: 'SPAM',
    fine: 'APPROVE',
    offTopic: 'REMOVE',
  };
  for (const [id, decision] of Object.entries(decisions)) {
    await forum.submit(post(id, id, by(['wronged', 'caught'].includes(id) ? 'viagra-test-123' : 'ann')));
    await review(forum, id, decision);
  }
  await allSent();

  const asked = (text) => akismet.requests.find(({ body }) => body.comment_content === text).body;
  expect(told(akismet).map(({ path, body }) => [path, body])).toEqual([
    ['/1.1/submit-spam', asked('missed')],
    ['/1.1/submit-ham', asked('wronged')],
  ]);
});

test('a decision that is reversed is taken back, and one that is repeated is not sent again', async () => {
  const { forum, akismet } = await withAkismet();
  await forum.submit(post('1', 'hello', by('ann')));
  for (const event of ['SPAM', 'SPAM', 'DELETE', 'RESTORE']) {
    await forum.decide('1', event);
    await allSent();
  }
  expect(told(akismet).map(({ path }) => path)).toEqual(['/1.1/submit-spam', '/1.1/submit-ham']);
});

test('a correction that is taken back is taken back from Akismet, and is no longer shown', async () => {
  const { forum, akismet } = await withAkismet();
  const { id } = await forum.submit(post('1', 'hello', by('ann')));
  for (const value of [1, null]) {
    await forum.ask(CORRECT, { id, attribute: 'akismet:spam', value });
    await allSent();
  }

  expect(told(akismet).map(({ path }) => path)).toEqual(['/1.1/submit-spam', '/1.1/submit-ham']);
  expect((await scoreOf(forum, id, 'akismet:spam')).correction).toBeNull();
});

test('a reversal is sent even if another replica looks at it while the first word is on its way', async () => {
  const { forum, akismet } = await withAkismet({ timeoutMs: 5000 });
  const { id } = await forum.submit(post('1', 'hello', by('ann')));
  const replica = await startOn(beadle.databaseUrl, ON_LOOPBACK);
  try {
    let answer;
    akismet.trouble = () => new Promise((resolve) => (answer = resolve));
    await forum.ask(CORRECT, { id, attribute: 'akismet:spam', value: 1 });
    await eventually(() => expect(answer).toBeDefined());
    await forum.ask(CORRECT, { id, attribute: 'akismet:spam', value: 0 });
    await allSent();
    akismet.trouble = undefined;
    answer();

    await eventually(() =>
      expect(told(akismet).map(({ path }) => path)).toEqual(['/1.1/submit-spam', '/1.1/submit-ham']),
    );
  } finally {
    await replica.stop();
  }
});

test('feedback waits out an outage', async () => {
  const { forum, akismet } = await withAkismet();
  const { id } = await forum.submit(post('1', 'hello', by('ann')));
  akismet.trouble = { status: 200, body: 'invalid' };
  await forum.ask(CORRECT, { id, attribute: 'akismet:spam', value: 1 });
  await eventually(() => expect(told(akismet)).not.toEqual([]));
  expect((await scoreOf(forum, id, 'akismet:spam')).correction).toMatchObject({ value: 1, unsent: true });

  akismet.trouble = undefined;
  await allSent();
  expect(told(akismet).length).toBeGreaterThan(1);
  expect((await forum.refusal(CORRECT, { id, attribute: 'akismet:spam', value: 0.5 })).message).toBe(
    'value must be 0 or 1.',
  );
});

test('Akismet is told nothing if feedback is off, nor of a post that it never saw', async () => {
  const { forum, akismet } = await withAkismet({ sendFeedback: false });
  await forum.submit(post('seen', 'hello', by('ann')));
  await review(forum, 'seen', 'SPAM');
  await allSent();
  await forum.ask(CONFIGURE, { name: 'AKISMET', input: { sendFeedback: true } });
  await forum.publish({ post: [] });
  await forum.submit(post('unseen', 'private', by('ann')));
  await review(forum, 'unseen', 'SPAM');
  await allSent();

  expect(told(akismet)).toEqual([]);
});

test('Perspective is sent a suggested score only once an admin allows it, since it keeps the text', async () => {
  const forum = await beadle.newForum({
    $settings: { perspectiveSource: 'perspective' },
    post: [when(['perspective:INSULT', '>', 0.5], ['report'])],
  });
  const perspective = await connect(forum, 'PERSPECTIVE');
  const { id } = await forum.submit(post('1', 'The Idiot is a novel.'));
  const correction = { id, attribute: 'perspective:INSULT', value: 0.1 };

  expect((await scoreOf(forum, id, 'perspective:INSULT')).correctable).toBe(false);
  expect((await forum.refusal(CORRECT, correction)).message).toMatch(/not sent corrections/);
  await forum.ask(CONFIGURE, { name: 'PERSPECTIVE', input: { sendFeedback: true } });
  await forum.ask(CORRECT, correction);
  await allSent();

  expect(told(perspective).map(({ body }) => body)).toEqual([
    {
      comment: { text: 'The Idiot is a novel.' },
      attributeScores: { INSULT: { summaryScore: { value: 0.1, type: 'PROBABILITY' } } },
    },
  ]);
  expect((await forum.refusal(CORRECT, { ...correction, attribute: 'perspective:THREAT' })).message).toMatch(
    /gave no value/,
  );
  expect((await forum.refusal(CORRECT, { ...correction, attribute: 'openAi:hate' })).message).toMatch(
    /takes no corrections/,
  );
});
