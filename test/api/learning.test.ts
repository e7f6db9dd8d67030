import { backtest } from '../support/backtests';
import { startOn, useBeadle } from '../support/beadle';
import { moderatorOf, report, review } from '../support/moderation';
import { erase, exportOf, tablesWith } from '../support/privacy';
import { CORRECT, learned, scoreOf } from '../support/scores';
import { ALWAYS, post, times, when } from '../support/stories';

const beadle = useBeadle();

const SPAM = 'Check out my channel and subscribe, win a free gift card at http://prizes.example/now';
const RUDE = 'You are a stupid fucking idiot.';
/** Spam that only this forum would know for what it is. */
const pitch = (n) =>
  `The zorblax fermenter from the Quendale workshop holds ${n + 3} gallons and arrives by Friday.`;
const RESET =
  'mutation ($attributes: [String!], $since: DateTime) { resetLearning(attributes: $attributes, since: $since) { attribute } }';

const scoreFor = async (forum, text, attribute = 'local:spam') =>
  (await forum.measure([attribute], post('new', text)))[attribute];
const lessonsOf = async (forum) =>
  Object.fromEntries(
    Object.values(await learned(forum)).flatMap(({ attribute, lessons }) =>
      lessons ? [[attribute, lessons]] : [],
    ),
  );

async function teach(forum, numbers, more = {}) {
  for (const n of numbers) {
    await forum.submit(post(`${n}`, pitch(n), more));
    await review(forum, `${n}`, 'SPAM');
  }
  return learned(forum);
}

describe('a score', () => {
  test('is in the trace, with its model and the words that weighed most, where they were written', async () => {
    const forum = await beadle.newForum({ post: [when(['local:toxicity', '>=', 0.8], ['unapprove'])] });
    const input = post('1', '[b]Well,[/b] you are a stupid [i]idiot[/i]', { title: 'Fuck this' });
    const { verdict, trace } = await forum.submit(
      input,
      'trace { nodes { attribute { source matches { field start end text weight } } } }',
    );
    const { source, matches } = trace.at(-1).nodes[1].attribute;

    expect([verdict, source]).toEqual(['HOLD', expect.stringMatching(/^Local toxicity model \S+$/)]);
    expect(matches.filter(({ weight }) => weight > 0).map(({ text }) => text)).toEqual(
      expect.arrayContaining(['idiot', 'Fuck']),
    );
    for (const { field, start, end, text } of matches) expect(input[field].slice(start, end)).toBe(text);
  });

  test("can leave out what is quoted, and leaves out a reply's borrowed title", async () => {
    const input = post('1', `[quote]${RUDE}[/quote] Please keep this thread about brewing.`, {
      title: `RE: ${RUDE}`,
    });
    const [all, own] = Object.values(
      await beadle.operator.measure(['local:toxicity', 'local:toxicity(unquoted)'], input),
    );

    expect(all).toBeGreaterThan(0.7);
    expect(own).toBeLessThan(0.3);
  });

  test('reads the title of a new thread, however it begins', async () => {
    const input = post('1', 'See above.', { title: `Re: ${RUDE}`, startsThread: true });
    const { id } = await beadle.operator.submit(input);

    expect((await scoreOf(beadle.operator, id, 'local:toxicity')).current.matches).toContainEqual(
      expect.objectContaining({ field: 'title' }),
    );
  });

  test.each([
    'Это совершенно обычное сообщение о пиве и о том, как его варить дома.',
    'Ich habe gestern zum ersten Mal selbst Bier gebraut und bin mit dem Ergebnis sehr zufrieden.',
  ])('is unknown for %s', async (text) => {
    const forum = await beadle.newForum({ post: [when(['local:spam', '>=', 0], ['unapprove'])] });
    const { id, verdict } = await forum.submit(post('1', text));

    expect(verdict).toBe('ALLOW');
    expect((await scoreOf(forum, id, 'local:spam')).logged).toMatchObject({
      value: null,
      reason: expect.stringMatching(/language/),
    });
  });

  test('is shown to a moderator even if no rule needed it', async () => {
    const forum = await beadle.newForum({ post: [] });
    const score = await scoreOf(forum, (await forum.submit(post('1', SPAM))).id, 'local:spam');

    expect(score).toMatchObject({ logged: null, correctable: true, correction: null });
    expect(score.current.value).toBeGreaterThan(0.8);
  });
});

describe('learning', () => {
  test("follows moderators' decisions, in their own forum only, and alike on every replica", async () => {
    const [forum, stranger] = [await beadle.newForum({ post: [] }), await beadle.newForum()];
    const before = await scoreFor(forum, pitch(50));
    const replica = await startOn(beadle.databaseUrl);
    try {
      const there = Object.assign(Object.create(forum), { url: replica.url });
      await teach(forum, [1]);
      await scoreFor(there, pitch(50));
      await teach(forum, [2, 3, 4, 5]);

      expect(await scoreFor(forum, pitch(50))).toBeGreaterThan(before + 0.3);
      expect(await scoreFor(there, pitch(50))).toBe(await scoreFor(forum, pitch(50)));
      expect(await scoreFor(stranger, pitch(50))).toBe(before);
    } finally {
      await replica.stop();
    }
  });

  test("takes nothing from Beadle's verdicts, their echo from the forum, or members' reports", async () => {
    const forum = await beadle.newForum({ post: [when(['local:spam', '>=', 0.5], ['softDelete'])] });
    expect((await forum.submit(post('1', SPAM))).verdict).toBe('REMOVE');
    await forum.decide('1', 'DELETE');
    await forum.submit(post('2', pitch(2)));
    for (const member of ['a', 'b', 'c', 'd']) await report(forum, '2', member, 'spam');
    await forum.decide('2', 'UNAPPROVE');

    expect(Object.values(await learned(forum)).filter(({ version }) => version > 0)).toEqual([]);
  });

  test.each([
    [SPAM, ['SPAM'], { 'local:spam': 1 }],
    [SPAM, ['SPAM', 'APPROVE'], { 'local:spam': 0, 'local:toxicity': 0 }],
    [SPAM, ['APPROVE', 'SPAM'], { 'local:spam': 1 }],
    [SPAM, ['SPAM', 'HOLD'], {}],
    [RUDE, ['REMOVE'], { 'local:toxicity': 1 }],
    ['This belongs in the other board.', ['APPROVE', 'REMOVE'], {}],
  ])('%s, after %j, teaches %j', async (text, decisions, expected) => {
    const forum = await beadle.newForum({
      post: ['local:spam', 'local:toxicity'].map((name) => when([name, '>=', 0.5], ['report'])),
    });
    const { id } = await forum.submit(post('1', text));
    for (const decision of decisions) await review(forum, '1', decision);
    const scores = await Promise.all(
      ['local:spam', 'local:toxicity'].map((name) => scoreOf(forum, id, name)),
    );

    expect(
      Object.fromEntries(
        scores.flatMap(({ attribute, correction }) => (correction ? [[attribute, correction.value]] : [])),
      ),
    ).toEqual(expected);
    expect(Object.keys(await lessonsOf(forum))).toEqual(Object.keys(expected));
  });

  test("takes the forum's own word that a post is spam, which its deletion then leaves be", async () => {
    const forum = await beadle.newForum({ post: [] });
    await forum.submit(post('1', pitch(1)));

    expect(await forum.decide('1', 'SPAM')).toMatchObject({ event: 'delete' });
    await forum.decide('1', 'DELETE');
    expect([await lessonsOf(forum), await forum.post('1', 'visibility')]).toEqual([
      { 'local:spam': 1 },
      { visibility: 'DELETED' },
    ]);
  });

  test('is reset at once, wholly or from a moment on', async () => {
    const forum = await beadle.newForum({ post: [] });
    const untaught = await scoreFor(forum, pitch(50));
    await teach(forum, [1, 2]);
    const [taught, since] = [await scoreFor(forum, pitch(50)), new Date().toISOString()];
    const { version } = (await teach(forum, [3, 4]))['local:spam'];

    await forum.ask(RESET, { since });
    expect(await lessonsOf(forum)).toEqual({ 'local:spam': 2 });
    expect(await scoreFor(forum, pitch(50))).toBe(taught);

    await forum.ask(RESET, { attributes: ['local:spam'] });
    expect(await scoreFor(forum, pitch(50))).toBe(untaught);
    expect((await learned(forum))['local:spam'].version).toBeGreaterThan(version);
    expect((await forum.post('1', 'visibility')).visibility).toBe('DELETED');
    expect((await forum.refusal(RESET, { attributes: ['local:spma'] })).message).toMatch(
      /Did you mean "local:spam"/,
    );
    expect((await (await moderatorOf(forum, 'ann')).refusal(RESET)).code).toBe('FORBIDDEN');
  });

  test('is done again whenever it is found to stand on other weights, as during an upgrade', async () => {
    const forum = await beadle.newForum({ post: [] });
    const untaught = await scoreFor(forum, pitch(50));
    await teach(forum, [1, 2]);
    const taught = await scoreFor(forum, pitch(50));
    await beadle.sql(
      "UPDATE beadle_inspection.adaptation SET base_version = 'older', due_at = now() + interval '1 h' WHERE base_version IS NOT NULL",
    );
    expect(await scoreFor(forum, pitch(50))).toBe(untaught);

    await beadle.sql('UPDATE beadle_inspection.adaptation SET due_at = now()');
    await learned(forum);
    expect(await scoreFor(forum, pitch(50))).toBe(taught);
  });

  test('forgets a post that was moved under the name of a user who is then erased', async () => {
    const forum = await beadle.newForum({ post: [] });
    const text = 'Order the melpomene keg from us today, it will be with you by the end of the week.';
    await forum.submit(post('1', text, { author: { id: 'guest' } }));
    await review(forum, '1', 'SPAM');
    await forum.submit(post('1', text, { author: { id: 'leaver' } }));
    await erase(forum, 'leaver');

    expect(await tablesWith(beadle, 'melpomene')).toEqual([]);
    expect(await forum.measure(['waves:duplicates(1h)'], post('2', text))).toEqual({
      'waves:duplicates(1h)': 0,
    });
  });

  test('forgets an erased user', async () => {
    const forum = await beadle.newForum({ post: [] });
    const text = 'Order the xanthippe keg from us today, it will be with you by the end of the week.';
    const untaught = await scoreFor(forum, text);
    await forum.submit(post('1', text, { ip: '198.51.100.77', author: { id: 'leaver' } }));
    await review(forum, '1', 'SPAM');
    await learned(forum);
    expect((await exportOf(forum, 'leaver')).map(({ kind }) => kind)).toContain('corrected score');

    await erase(forum, 'leaver');
    expect([await lessonsOf(forum), await scoreFor(forum, text)]).toEqual([{}, untaught]);
    for (const trace of ['xanthippe', '198.51.100.77']) expect(await tablesWith(beadle, trace)).toEqual([]);
  });

  test('does not flatter a backtest with the posts that it was taught', async () => {
    const forum = await beadle.newForum({ post: [when(ALWAYS, ['report'], { mode: 'shadow' })] });
    await forum.submit(post('unseen', pitch(50)));
    const threshold = (await scoreFor(forum, pitch(50))) + 0.25;
    await teach(
      forum,
      times(5, (n) => n),
    );

    expect(
      (await backtest(forum, { post: [when(['local:spam', '>=', threshold], ['unapprove'])] })).changes,
    ).toEqual({ unseen: 'NEWLY_CAUGHT' });
  });
});

describe('a correction', () => {
  test('moves the score and nothing else, outranks a decision, and can be taken back', async () => {
    const forum = await beadle.newForum({ post: [when(['perspective:TOXICITY', '>=', 0.5], ['unapprove'])] });
    const ann = await moderatorOf(forum, 'ann');
    const { id } = await forum.submit(post('1', 'This stupid kettle is a piece of crap.'));
    await ann.ask(CORRECT, { id, attribute: 'perspective:TOXICITY', value: 0.1 });
    expect((await forum.post('1', 'visibility')).visibility).toBe('UNAPPROVED');
    await review(ann, '1', 'REMOVE');
    await learned(forum);

    const { logged, current, correction } = await scoreOf(ann, id, 'local:toxicity');
    expect(correction).toEqual({ value: 0.1, fromDecision: false, unsent: false, actor: { name: 'ann' } });
    expect(current.value).toBeLessThan(logged.value - 0.1);
    expect(current.source).toMatch(/, adaptation \d+$/);
    expect(
      await forum.ask('{ auditLog(filter: { actions: ["correctScore"] }) { nodes { summary } } }'),
    ).toEqual({ nodes: [{ summary: 'Corrected local:toxicity to 0.1' }] });

    await ann.ask(CORRECT, { id, attribute: 'local:toxicity', value: null });
    await learned(forum);
    expect(await scoreOf(ann, id, 'local:toxicity')).toMatchObject({
      correction: null,
      current: { value: logged.value },
    });
  });

  test('is refused, with the cause, unless a moderator of that board gives a score a value from 0 to 1', async () => {
    const forum = await beadle.newForum();
    const { id } = await forum.submit(post('1', 'hello', { boardId: 'a' }));
    const given = { id, attribute: 'local:spam', value: 1 };
    const refusalOf = async (client, change) =>
      (await client.refusal(CORRECT, { ...given, ...change })).message;

    expect(await refusalOf(forum, { value: 1.1 })).toBe('value must be from 0 to 1.');
    expect(await refusalOf(forum, { attribute: 'local:spa' })).toMatch(/Did you mean "local:spam"/);
    expect(await refusalOf(forum, { attribute: 'text:length' })).toMatch(/takes no corrections/);
    expect(await refusalOf(forum, { id: (await forum.submitUser({ id: 'a' }, 'login')).id })).toMatch(
      /no inspection of a text/,
    );
    for (const outsider of [await moderatorOf(forum, 'bob', ['b']), await beadle.newForum()])
      expect(await refusalOf(outsider)).toMatch(/no inspection/);
    expect(
      (await (await forum.withToken({ role: 'FORUM', name: 'forum' })).refusal(CORRECT, given)).code,
    ).toBe('FORBIDDEN');
    expect(await lessonsOf(forum)).toEqual({});
  });
});
