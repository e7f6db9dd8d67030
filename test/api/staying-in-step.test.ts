import fc from 'fast-check';
import { useBeadle } from '../support/beadle';
import { drain, openFeed } from '../support/endpoints';
import { review, undo } from '../support/moderation';
import { onWord, post } from '../support/stories';

const beadle = useBeadle();

const action = (name, settings) => ({ action: name, with: settings });
const ACTIONS = {
  hold: ['unapprove', action('user:warn', { points: 1 })],
  remove: ['softDelete', action('user:warn', { points: 3 })],
  shortBan: [action('user:ban', { expires: '1d' })],
  longBan: [action('user:ban', { expires: '9d' }), 'report'],
  close: ['thread:lock', action('user:addToGroup', { group: 'g' })],
  reopen: ['thread:unlock', action('user:removeFromGroup', { group: 'g' })],
};
const WORDS = Object.keys(ACTIONS);
const IDS = ['1', '2', '3'];

const id = fc.constantFrom(...IDS);
const step = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({ write: id, words: fc.subarray(WORDS, { minLength: 1, maxLength: 3 }) }),
  },
  { weight: 2, arbitrary: fc.record({ decide: id, as: fc.constantFrom('APPROVE', 'HOLD', 'REMOVE') }) },
  { weight: 3, arbitrary: fc.record({ undo: fc.constantFrom(...WORDS) }) },
  fc.constant({ lift: true }),
);
const stories = fc.sample(fc.array(step, { minLength: 14, maxLength: 14 }), { seed: 6, numRuns: 4 });

/** A forum that does just what each delivery says, and weighs nothing. */
function follow(state, { type, targetId, matter, settings, expiresAt }) {
  const visibility = {
    'post.approve': 'VISIBLE',
    'post.unapprove': 'UNAPPROVED',
    'post.softDelete': 'DELETED',
  }[type];
  if (visibility) state.posts[targetId] = visibility;
  if (matter === 'lock') state.locked = type === 'thread.lock';
  if (matter === 'ban') state.bannedUntil = expiresAt;
  if (matter === 'group g') state.groups = type === 'user.addToGroup' ? ['g'] : [];
  if (matter.startsWith('warn')) state.warnings[matter] = type === 'user.warn' ? settings.points : 0;
}

test.each(stories.map((story, index) => [index, story]))(
  'a forum that follows its deliveries is as Beadle is after every step of story %i',
  async (_, story) => {
    const forum = await beadle.newForum({ post: WORDS.map((word) => onWord(word, ACTIONS[word])) });
    await openFeed(forum);
    const write = (postId, text) =>
      forum.submit(post(postId, text, { threadId: 't', author: { id: 'ann', groups: [] } }));
    for (const postId of IDS) await write(postId, 'harmless');
    const state = { posts: {}, locked: false, bannedUntil: null, groups: [], warnings: {} };
    let delivered = 0;

    for (const [index, each] of story.entries()) {
      if (each.write) await write(each.write, `${each.words.join(' ')} ${index}`);
      if (each.decide) await review(forum, each.decide, each.as);
      if (each.undo) await undo(forum, { conditional: each.undo, since: '2020-01-01T00:00:00Z' });
      const [latest] = each.lift ? (await forum.user('ann', 'sanctions { id }')).sanctions.reverse() : [];
      if (latest) await forum.ask('mutation ($id: ID!) { liftSanction(id: $id) { id } }', latest);
      const deliveries = await drain(forum);
      for (const delivery of deliveries) follow(state, delivery);
      delivered += deliveries.length;

      const { data } = await forum.send(
        `query ($ids: [ID!]!) { posts(ids: $ids) { visibility } thread(id: "t") { locked }
          user(id: "ann") { groups warningPoints sanctions { expiresAt } } }`,
        { ids: IDS },
      );
      expect({
        index,
        posts: IDS.map((postId) => state.posts[postId] ?? 'VISIBLE'),
        ...{ locked: state.locked, bannedUntil: state.bannedUntil, groups: state.groups },
        points: Object.values(state.warnings).reduce((sum, points) => sum + points, 0),
      }).toEqual({
        index,
        posts: data.posts.map(({ visibility }) => visibility),
        ...{ locked: data.thread.locked, groups: data.user.groups, points: data.user.warningPoints },
        bannedUntil:
          data.user.sanctions
            .map(({ expiresAt }) => expiresAt)
            .sort()
            .at(-1) ?? null,
      });
    }
    expect(delivered).toBeGreaterThan(5);
  },
);
