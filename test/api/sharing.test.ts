import { UserResolver } from '../../services/user/user.resolver';
import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { hold, HOLDS_GAMBLING } from '../support/reviewing';
import { contract, post, times } from '../support/stories';

const beadle = useBeadle();
const done = (fields) =>
  `subscription { inspectionUpdated(filter: { statuses: [COMPLETED] }) { ${fields} } }`;

async function callsTo(service) {
  const { values } = await beadle.metrics.subgraphCalls.get();
  return values.find(({ labels }) => labels.service === service).value;
}

test('subscribers with the same rights share the reads for each event', async () => {
  const forum = await beadle.newForum();
  const moderators = await Promise.all(times(12, () => forum.withToken({ role: 'MODERATOR' })));
  const query = done('entityId user { groups }');
  const streams = await Promise.all(
    moderators.map((each, n) => each.subscribe(query, {}, n % 2 ? 'ws' : 'sse')),
  );
  const reads = jest.spyOn(UserResolver.prototype, 'reference');

  await forum.submit(post('1', 'hello', { author: { id: 'ann', groups: ['staff'] } }));

  for (const stream of streams)
    expect(await stream.take(1)).toEqual([{ entityId: '1', user: { groups: ['staff'] } }]);
  expect(reads).toHaveBeenCalledTimes(1);
});

test('the events of a burst share their reads too', async () => {
  const forum = await beadle.newForum();
  const stream = await forum.subscribe(contract.InspectionUpdates);
  const before = await callsTo('post');

  await forum.submitAll(times(100, (n) => post(`${n}`, `text ${n}`)));

  const events = await stream.take(300);
  expect(events.filter(({ subject }) => subject.content !== `text ${subject.id}`)).toEqual([]);
  expect((await callsTo('post')) - before).toBeLessThan(100);
});

test('what depends on who is asking is made for each', async () => {
  const forum = await beadle.newForum(HOLDS_GAMBLING);
  const moderators = await Promise.all(times(3, () => forum.withToken({ role: 'MODERATOR' })));
  await hold(forum, '1');
  await moderators[1].ask('mutation { claimPost(id: "1") { id } }');
  const query = done('subject { ... on Post { review { claim { mine } } } }');
  const streams = await Promise.all(moderators.map((each) => each.subscribe(query)));

  await forum.reinspect('1');

  const events = await Promise.all(streams.map((stream) => stream.take(1)));
  expect(events.map(([{ subject }]) => subject.review.claim.mine)).toEqual([false, true, false]);
});

test('nothing is shared between boards or forums', async () => {
  const [forum, other] = [await beadle.newForum(HOLDS_GAMBLING), await beadle.newForum(HOLDS_GAMBLING)];
  const viewers = [forum, await forum.withToken({ role: 'MODERATOR', boardIds: ['b'] }), other];
  const query = done('entityId subject { ... on Post { author { posts { nodes { id } } } } }');
  const logs = await Promise.all(viewers.map((each) => each.subscribe(query)));
  const counts = await Promise.all(
    viewers.map((each) => each.subscribe('subscription { attentionUpdated { total } }')),
  );

  for (const boardId of ['a', 'b'])
    await forum.submit(post(boardId, 'casino', { boardId, author: { id: 'ann' } }));
  await other.submit(post('c', 'hello', { author: { id: 'ann' } }));

  const events = await Promise.all([2, 1, 1].map((count, n) => logs[n].take(count)));
  expect(events.map((own) => own.map(({ entityId }) => entityId))).toEqual([['a', 'b'], ['b'], ['c']]);
  expect(events.map((own) => own.at(-1).subject.author.posts.nodes.map(({ id }) => id))).toEqual([
    ['b', 'a'],
    ['b'],
    ['c'],
  ]);
  await eventually(() => expect(counts.map((each) => each.events.at(-1).total)).toEqual([2, 1, 0]));
});
