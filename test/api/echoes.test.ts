import { useBeadle } from '../support/beadle';
import { deliveriesOf, drain, openFeed } from '../support/endpoints';
import { idsInQueue, review, undo } from '../support/moderation';
import { ALWAYS, post, when } from '../support/stories';

const beadle = useBeadle();

const POST_EVENTS = { 'post.softDelete': 'DELETE', 'post.unapprove': 'UNAPPROVE', 'post.approve': 'APPROVE' };

/** A forum that carries everything out, and reports each change back as it would a moderator's. */
async function echoingForum(ruleset) {
  const forum = await beadle.newForum(ruleset);
  await openFeed(forum);
  const ann = { id: 'ann', groups: [], warningPoints: 0, suspended: false };
  async function carryOut({ type, targetId, settings }) {
    if (type in POST_EVENTS) return forum.decide(targetId, POST_EVENTS[type]);
    if (type === 'user.addToGroup') ann.groups = [settings.group];
    if (type === 'user.removeFromGroup') ann.groups = [];
    if (type === 'user.ban') ann.suspended = true;
    if (type === 'user.warn') {
      ann.warningPoints += settings.points;
      await forum.submitUser({ id: 'ann' }, 'warning', { amount: settings.points });
    }
    if (type.startsWith('user.')) await forum.submitUser(ann, 'update');
  }
  /** The types of delivery in each round, until there is none. */
  async function settle(rounds = []) {
    const deliveries = await drain(forum);
    if (deliveries.length === 0 || rounds.length > 4) return rounds;
    for (const delivery of deliveries) await carryOut(delivery);
    return settle([...rounds, deliveries.map(({ type }) => type)]);
  }
  return Object.assign(forum, { ann, settle });
}

const decideInPerson = (forum, id, event) =>
  forum.ask(
    'mutation ($id: ID!, $event: PostEvent!) { submitPostEvent(id: $id, event: $event, byPerson: true) { repeated } }',
    { id, event },
  );

describe("a post's echo", () => {
  const ruleset = {
    post: [
      when(ALWAYS, ['softDelete', 'report'], { events: ['insert'] }),
      when(ALWAYS, ['user:warn'], { events: ['delete'] }),
    ],
  };

  test("is no moderator's decision: no rule runs, the report stays open, and an undo still works", async () => {
    const forum = await echoingForum(ruleset);
    const { id } = await forum.submit(post('1', 'text'));

    expect(await forum.settle()).toEqual([['post.softDelete', 'post.report']]);
    expect(await idsInQueue(forum)).toEqual(['1']);
    await undo(forum, { inspectionId: id });
    expect(await forum.settle()).toEqual([['post.approve', 'post.closeReport']]);
    expect(await forum.post('1', 'visibility inspections { nodes { event } }')).toEqual({
      visibility: 'VISIBLE',
      inspections: { nodes: [{ event: 'insert' }] },
    });
  });

  test('that comes after a later decision in Beadle does not overturn it', async () => {
    const forum = await echoingForum({ post: [when(ALWAYS, ['unapprove'], { events: ['insert'] })] });
    await forum.submit(post('1', 'text'));
    await review(forum, '1', 'APPROVE');

    expect(await forum.settle()).toEqual([['post.unapprove', 'post.approve']]);
    expect(await forum.post('1', 'visibility')).toEqual({ visibility: 'VISIBLE' });
  });

  test('is no longer awaited once the forum has decided otherwise', async () => {
    const forum = await echoingForum(ruleset);
    await forum.submit(post('1', 'text'));
    await drain(forum);
    for (const event of ['RESTORE', 'DELETE']) await forum.decide('1', event);

    expect(await forum.post('1', 'visibility')).toEqual({ visibility: 'DELETED' });
  });

  test.each([
    [
      'a second report of the same',
      async (forum) => (await forum.decide('1', 'DELETE'), forum.decide('1', 'DELETE')),
    ],
    ['calling it spam', (forum) => forum.decide('1', 'SPAM')],
    ['what is said to be by a person', (forum) => decideInPerson(forum, '1', 'DELETE')],
  ])('is not mistaken for %s', async (_, decide) => {
    const forum = await echoingForum(ruleset);
    await forum.submit(post('1', 'text'));
    await drain(forum);

    await decide(forum);
    expect(await idsInQueue(forum)).toEqual([]);
  });
});

describe("a user's echo", () => {
  const group = { group: 'odd' };

  test.each([
    ['a warning on each warning', when(ALWAYS, ['warn'], { events: ['login', 'warning'] })],
    ['a warning on each update', when(ALWAYS, ['warn'], { events: ['login', 'update'] })],
    ['a ban on every event', when(ALWAYS, ['ban'])],
    ['a group on every event', when(ALWAYS, [{ action: 'addToGroup', with: group }])],
    [
      'a criterion that undoes itself',
      {
        rules: [{ not: [['user:groups', 'contains', 'odd']] }],
        onGain: [{ action: 'addToGroup', with: group }],
        onLoss: [{ action: 'removeFromGroup', with: group }],
      },
    ],
  ])('starts no loop under %s', async (_, conditional) => {
    const forum = await echoingForum({ user: [conditional] });
    await forum.submitUser(forum.ann, 'login');

    expect(await forum.settle()).toHaveLength(1);
  });

  test('is logged and keeps its facts, and its warning is not counted twice', async () => {
    const forum = await echoingForum({
      user: [when(ALWAYS, [{ action: 'warn', with: { points: 3 } }], { events: ['login'] })],
    });
    await forum.submitUser({ id: 'ann' }, 'login');
    await drain(forum);

    expect(await forum.submitUser({ id: 'ann', name: 'Ann' }, 'warning', { amount: 3 })).toMatchObject({
      event: 'echo',
    });
    expect(
      await forum.measure(['user:warningPoints', 'user:name'], post('1', 'x', { author: { id: 'ann' } })),
    ).toEqual({
      'user:warningPoints': 3,
      'user:name': 'Ann',
    });
  });

  test('is not mistaken for news, nor news for it', async () => {
    const forum = await echoingForum({ user: [when(ALWAYS, ['warn'], { events: ['login'] })] });
    await forum.submitUser(forum.ann, 'login');
    await drain(forum);
    const inPerson =
      'mutation { submitUser(input: { id: "ann" }, event: "warning", byPerson: true) { event } }';

    expect((await forum.ask(inPerson)).event).toBe('warning');
    expect((await forum.submitUser({ id: 'ann' }, 'warning', { amount: 7 })).event).toBe('warning');
    expect((await forum.submitUser({ ...forum.ann, groups: ['staff'] })).event).toBe('update');
    expect((await forum.submitUser({ id: 'ann', warningPoints: 50 })).event).toBe('update');
    expect((await forum.submitUser({ id: 'ann', bio: 'new' })).event).toBe('update');
  });

  test("under a name of the forum's own is stopped in the end, where moderators see it", async () => {
    const forum = await echoingForum({
      user: [when(ALWAYS, [{ action: 'notify', with: { message: 'Hello' } }])],
    });
    let rounds = 0;
    do await forum.submitUser({ id: 'ann' }, 'messageReceived');
    while ((await drain(forum)).length > 0 && ++rounds < 30);

    expect(rounds).toBe(20);
    expect(await deliveriesOf(forum, { states: ['FAILED'] })).toMatchObject([
      { type: 'user.notify', note: expect.stringContaining('looks like a loop') },
    ]);
  });
});
