import { startOn, useBeadle } from '../support/beadle';
import {
  acknowledge,
  deliveriesOf,
  dismiss,
  drain,
  endpointsOf,
  openFeed,
  resend,
  setEndpoint,
  take,
} from '../support/endpoints';
import { eventually } from '../support/eventually';
import { moderatorOf, review, undo } from '../support/moderation';
import { erase, exportOf, tablesWith } from '../support/privacy';
import { ALWAYS, contract, post, times, when } from '../support/stories';

const beadle = useBeadle();
const COUNTS = '{ deliveryCounts { pending failed connected } }';

async function withFeed(actions = ['unapprove']) {
  const forum = await beadle.newForum({
    post: [when(ALWAYS, actions, { events: ['insert'], breaker: false })],
  });
  const reader = await forum.withToken({ role: 'FORUM' });
  await openFeed(reader, { software: 'Tiny Board' });
  return Object.assign(forum, { reader });
}

const makeDue = ({ id }) =>
  beadle.sql('UPDATE beadle_delivery.delivery SET due_at = now() WHERE id = $1', [id]);
const briefly = (deliveries) => deliveries.map(({ type, targetId }) => `${type} ${targetId}`);

describe('the feed', () => {
  test('gives the actions of a post in the request that submits it', async () => {
    const { reader } = await withFeed();
    const { data } = await reader.send(
      'mutation ($input: PostInput!) { submitPost(input: $input) { inspection { verdict } } takeDeliveries { type } }',
      { input: post('1', 'text') },
    );

    expect(data.takeDeliveries).toEqual([{ type: 'post.unapprove' }]);
  });

  test("gives each target's deliveries one at a time, in order, and holds up no other target", async () => {
    const forum = await withFeed();
    await forum.submit(post('1', 'text'));
    await review(forum, '1', 'APPROVE');
    await review(forum, '1', 'REMOVE');
    const [first, ...others] = await take(forum.reader);
    expect(briefly([first, ...others])).toEqual(['post.unapprove 1']);

    await forum.submit(post('2', 'text'));
    expect(briefly(await drain(forum.reader))).toEqual(['post.unapprove 2']);
    await acknowledge(forum.reader, [first]);
    expect(briefly(await drain(forum.reader))).toEqual(['post.approve 1', 'post.softDelete 1']);
  });

  test('never gives readers that ask at once the same delivery', async () => {
    const forum = await withFeed();
    await forum.submitAll(times(60, (n) => post(`${n}`, 'text')));
    const few = () => forum.reader.ask('mutation { takeDeliveries(first: 10) { id } }');

    const taken = [...(await Promise.all(times(6, few))).flat(), ...(await take(forum.reader))];
    expect(taken).toHaveLength(60);
    expect(new Set(taken.map(({ id }) => id)).size).toBe(60);
  });

  test('gives an unacknowledged one again under the same id, and in the end lets it fail', async () => {
    const forum = await withFeed();
    await forum.submit(post('1', 'text'));
    await review(forum, '1', 'APPROVE');
    const [first] = await take(forum.reader);

    for (let attempts = 2; attempts <= 14; attempts++) {
      await makeDue(first);
      const [again] = await take(forum.reader);
      expect(again).toMatchObject({ id: first.id, attempts });
      if (attempts === 7)
        expect((Date.parse(again.nextAttemptAt) - Date.now()) / 3_600_000).toBeCloseTo(1, 1);
    }
    await makeDue(first);
    expect(briefly(await take(forum.reader))).toEqual(['post.approve 1']);
    expect((await deliveriesOf(forum))[0].note).toContain('never acknowledged');
  });

  test('brings back one that is to be retried, and counts an acknowledgement once', async () => {
    const forum = await withFeed();
    await forum.submit(post('1', 'text'));
    const taken = await take(forum.reader);

    expect(await acknowledge(forum.reader, taken, 'RETRY', 'The database is busy.')).toBe(1);
    expect(await acknowledge(forum.reader, taken, 'RETRY', 'Said twice.')).toBe(0);
    await eventually(async () =>
      expect(await take(forum.reader)).toMatchObject([{ id: taken[0].id, note: 'The database is busy.' }]),
    );
    expect(await acknowledge(forum.reader, [...taken, { id: 'no such id' }])).toBe(1);
    expect(await acknowledge(forum.reader, taken)).toBe(0);
    expect(await deliveriesOf(forum)).toMatchObject([{ state: 'DELIVERED', attempts: 2, note: null }]);
  });

  test("must be opened, and cannot take the place of an admin's webhook", async () => {
    const forum = await beadle.newForum();
    const reader = await forum.withToken({ role: 'FORUM' });
    expect(await reader.refusal('mutation { takeDeliveries { id } }')).toMatchObject({
      reason: 'FEED_CLOSED',
    });
    expect(await reader.ask(COUNTS)).toMatchObject({ connected: false });

    await setEndpoint(forum, 'forum', { kind: 'WEBHOOK', url: 'https://forum.example/beadle' });
    expect(await reader.refusal('mutation { openFeed { kind } }')).toMatchObject({ code: 'CONFLICT' });
    expect(await reader.refusal('mutation { takeDeliveries { id } }')).toMatchObject({
      reason: 'FEED_CLOSED',
    });
  });

  test('shows admins what reads it, and when it last did', async () => {
    const forum = await withFeed();
    expect(await endpointsOf(forum)).toMatchObject([
      { kind: 'FEED', software: 'Tiny Board', lastContactAt: null },
    ]);
    await take(forum.reader);
    expect((await endpointsOf(forum))[0].lastContactAt).not.toBeNull();
  });

  test('has a ruleset warned of what its reader cannot carry out', async () => {
    const forum = await beadle.newForum();
    const source = `{ "post": [{ "rules": [{ "all": [["core:1", "=", 1]] }],\n"actions": ["prevent", "user:flag"] }] }`;
    expect(await forum.ask(contract.ValidateRuleset, { source })).toEqual([]);

    await openFeed(forum, { software: 'Tiny Board', supports: ['post.softDelete'] });
    expect(await forum.ask(contract.ValidateRuleset, { source })).toEqual([
      {
        ...{ severity: 'WARNING', code: 'UNSUPPORTED_ACTION', line: 2, column: 24 },
        message: 'Tiny Board cannot carry out "user:flag". Beadle records it, and its delivery fails.',
      },
    ]);
  });
});

describe('a rejected delivery', () => {
  async function rejected(actions) {
    const forum = await withFeed(actions);
    const inspection = await forum.submit(post('1', 'text', { boardId: 'a' }));
    const [delivery] = await take(forum.reader);
    await acknowledge(forum.reader, [delivery], 'REJECTED', 'The post\nis <b>gone</b>.');
    return { forum, delivery, inspection };
  }

  test("fails with the forum's reason, and a moderator can resend it under the same id", async () => {
    const { forum, delivery } = await rejected();
    const mod = await moderatorOf(forum, 'Mo');
    expect(await deliveriesOf(mod, { states: ['FAILED'] })).toMatchObject([
      { note: 'The post is <b>gone</b>.' },
    ]);
    expect(await mod.ask(COUNTS)).toEqual({ pending: 0, failed: 1, connected: true });

    expect(await resend(mod, [delivery.id])).toEqual([{ refusal: null, delivery: { state: 'PENDING' } }]);
    expect(await take(forum.reader)).toMatchObject([{ id: delivery.id }]);
    expect((await mod.ask('{ auditLog(first: 1) { nodes { summary actor { name } } } }')).nodes).toEqual([
      { summary: 'Resent the delivery of post.unapprove', actor: { name: 'Mo' } },
    ]);
  });

  test('can be dismissed, once', async () => {
    const { forum, delivery } = await rejected();

    expect(await dismiss(forum, [delivery.id])).toEqual([
      { refusal: null, delivery: { state: 'DISMISSED' } },
    ]);
    expect(await dismiss(forum, [delivery.id])).toMatchObject([{ refusal: 'It is dismissed already.' }]);
    expect(await forum.ask(COUNTS)).toMatchObject({ failed: 0 });
    expect((await deliveriesOf(forum))[0].note).toMatch(/^The post is <b>gone<\/b>\. .+ dismissed it\.$/);
  });

  test('gives way to a later one of its matter, and cannot then be resent against it', async () => {
    const { forum, delivery } = await rejected();
    await review(forum, '1', 'APPROVE');

    expect(await resend(forum, [delivery.id])).toEqual([
      { refusal: 'It would go against the later post.approve.', delivery: { state: 'DISMISSED' } },
    ]);
  });

  test('is not taken back on the forum, which may have refused a ban because it had its own', async () => {
    const { forum, inspection } = await rejected(['user:ban']);
    await undo(forum, { inspectionId: inspection.id });

    expect(await take(forum.reader)).toEqual([]);
    expect((await deliveriesOf(forum))[1]).toMatchObject({
      type: 'user.unban',
      note: 'What it takes back changed nothing on the forum.',
    });
  });

  test('is taken back all the same if an earlier attempt may have carried it out', async () => {
    const forum = await withFeed(['user:ban']);
    const { id } = await forum.submit(post('1', 'text'));
    await makeDue((await take(forum.reader))[0]);
    await acknowledge(forum.reader, await take(forum.reader), 'REJECTED', 'Banned already.');
    await undo(forum, { inspectionId: id });

    expect(await take(forum.reader)).toMatchObject([{ type: 'user.unban' }]);
  });

  test('outlives pruning, and so does the delivery that it only repeated', async () => {
    const forum = await withFeed([]);
    await forum.publish({ user: [when(ALWAYS, ['ban'])] });
    for (const id of ['ann', 'bob']) await forum.submitUser({ id }, 'login');
    await drain(forum.reader);
    await forum.submitUser({ id: 'ann' }, 'login');
    await acknowledge(forum.reader, await take(forum.reader), 'REJECTED', 'Banned already.');
    const ids = (await deliveriesOf(forum)).map(({ id }) => id);
    await beadle.sql(
      `UPDATE beadle_delivery.delivery SET finished_at = now() - interval '31 days' WHERE id = ANY($1)`,
      [ids],
    );

    // A replica prunes as it starts.
    await (await startOn(beadle.databaseUrl)).stop();
    expect(await deliveriesOf(forum)).toMatchObject([
      { targetId: 'ann', state: 'DELIVERED' },
      { targetId: 'ann', state: 'FAILED' },
    ]);
  });

  test('is out of reach of other forums, and of moderators of other boards', async () => {
    const { forum, delivery } = await rejected();
    const other = await withFeed();

    for (const outsider of [other, await moderatorOf(forum, 'Bea', ['b'])]) {
      expect(await deliveriesOf(outsider)).toEqual([]);
      expect(await deliveriesOf(outsider, { inspectionId: delivery.inspectionId })).toEqual([]);
      expect(await outsider.ask(COUNTS)).toMatchObject({ failed: 0 });
      for (const handle of [resend, dismiss])
        expect(await handle(outsider, [delivery.id])).toEqual([
          { refusal: 'There is no such delivery.', delivery: null },
        ]);
    }
    expect(await acknowledge(other.reader, [delivery])).toBe(0);
    expect(await deliveriesOf(await moderatorOf(forum, 'Al', ['a']))).toMatchObject([{ state: 'FAILED' }]);
    expect(await deliveriesOf(forum, { inspectionId: 'nonsense' })).toEqual([]);
  });
});

test("deliveries are exported and erased with their user, but a post's removal still reaches the forum", async () => {
  const quoting = (action, setting) => ({ action, with: { [setting]: '{{text:content}}' } });
  const forum = await withFeed([quoting('prevent', 'message'), quoting('user:warn', 'reason')]);
  await forum.submit(post('1', 'xyzzy', { author: { id: 'plugh' } }));
  await deliveriesOf(forum);

  const exported = (await exportOf(forum, 'plugh')).filter(({ kind }) => kind === 'delivery');
  expect(exported.map(({ data }) => data.action).sort()).toEqual(['softDelete', 'warn']);
  await erase(forum, 'plugh');
  expect([await tablesWith(beadle, 'xyzzy'), await tablesWith(beadle, 'plugh')]).toEqual([[], []]);
  expect(briefly(await drain(forum.reader))).toEqual(['post.softDelete 1']);
});
