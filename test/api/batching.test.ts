import { Bell } from '../../platform/async/bell';
import { Intake } from '../../services/delivery/queue/intake';
import { useBeadle } from '../support/beadle';
import { deliveriesOf, openFeed } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { HAS_LINK, LINK, post, times, when } from '../support/stories';

// Workers run only when they are woken. Their polling would make the counts depend on how slow the machine is.
const { wait } = Bell.prototype;
jest.spyOn(Bell.prototype, 'wait').mockImplementation(function () {
  return wait.call(this, 3_600_000);
});
// Likewise deliveries are taken in only when they are asked for, and not once for each pause that passes.
jest.spyOn(Intake.prototype, 'start').mockImplementation();

const beadle = useBeadle();

/** It needs every assessment, and acts on all three content types. */
const ruleset = {
  post: [
    {
      rules: [
        {
          all: [
            HAS_LINK,
            ['post:secondsSinceInsert', '<', '60'],
            ['user:postCount', '<', '99'],
            ['user:postCountLastHour', '>', '0'],
          ],
        },
      ],
      actions: ['softDelete', 'user:warn'],
      // It is looked at in full for either size, and never trips.
      breaker: { minimum: 5, share: 1 },
    },
    when(['core:mycodeLinkCount', '=', '0'], ['thread:pin']),
  ],
};
const postsOf = (count) =>
  times(count, (n) => post(`${n}`, n % 2 ? LINK : 'hello', { threadId: `${n}`, boardId: 'b' }));

async function totals() {
  const text = await (await fetch(`${beadle.url}/metrics`)).text();
  const sum = (name) =>
    [...text.matchAll(new RegExp(`^${name}\\{.*\\} (\\d+)$`, 'gm'))].reduce(
      (total, [, value]) => total + Number(value),
      0,
    );
  return {
    statements: sum('beadle_sql_statements_total'),
    calls: sum('beadle_subgraph_calls_total'),
    verdicts: sum('beadle_verdicts_total'),
  };
}

/** The least of three runs, because what the last run woke may still be at work. */
async function costOf(count, prepare) {
  const runs = [];
  while (runs.length < 3) {
    const forum = await beadle.newForum(ruleset);
    await openFeed(forum);
    const work = await prepare(forum, postsOf(count));
    const before = await totals();
    await work(before);
    await deliveriesOf(forum);
    const after = await totals();
    runs.push({ statements: after.statements - before.statements, calls: after.calls - before.calls });
  }
  return {
    statements: Math.min(...runs.map((run) => run.statements)),
    calls: Math.min(...runs.map((run) => run.calls)),
  };
}

const READ = `query ($ids: [ID!]!) {
  posts(ids: $ids) {
    content inspectionStatus reports { id } revisions { nodes { number } }
    thread { pinned revisions { nodes { number } } posts { nodes { id } } }
    author { groups warningPoints warnings { post { content } } posts { nodes { id } } }
    inspections { nodes { trace { result } subject { ... on Post { visibility } } } }
  }
}`;

test.each([
  [
    'inspecting at once',
    async (forum, posts) => async () => expect(await forum.submitAll(posts)).toHaveLength(posts.length),
  ],
  [
    'inspecting in the background',
    async (forum, inputs) => async (before) => {
      await forum.ask('mutation ($inputs: [PostInput!]!) { submitPosts(inputs: $inputs) { id } }', {
        inputs,
      });
      await eventually(async () => expect((await totals()).verdicts - before.verdicts).toBe(inputs.length));
      await eventually(async () =>
        expect(
          await beadle.sql('SELECT FROM beadle_inspection.inspection WHERE finished_at IS NULL'),
        ).toEqual([]),
      );
    },
  ],
  [
    'reading with nested fields',
    async (forum, posts) => {
      await forum.submitAll(posts);
      return async () =>
        expect(await forum.ask(READ, { ids: posts.map(({ id }) => id) })).not.toContain(null);
    },
  ],
])('%s costs about the same for 100 posts as for 10', async (_, prepare) => {
  const [ten, hundred] = [await costOf(10, prepare), await costOf(100, prepare)];

  expect(ten.statements).toBeGreaterThan(5);
  expect(ten.calls).toBeGreaterThan(3);
  expect(hundred.statements).toBeLessThanOrEqual(ten.statements + 10);
  expect(hundred.calls).toBeLessThanOrEqual(ten.calls + 5);
});

test('criteria that posts set off cost about the same for 100 authors as for 10', async () => {
  const prepare = async (forum, posts) => {
    const rules = [
      {
        all: [
          ['user:postCount', '>', 0],
          ['user:likesReceived', '=', 0],
        ],
      },
    ];
    await forum.publish({
      user: [{ rules, onGain: [{ action: 'addToGroup', with: { group: 'posters' } }] }],
    });
    return async () => {
      await forum.submitAll(posts);
      expect(await forum.user(posts.at(-1).author.id, 'groups')).toEqual({ groups: ['posters'] });
    };
  };

  const [ten, hundred] = [await costOf(10, prepare), await costOf(100, prepare)];

  expect(hundred.statements).toBeLessThanOrEqual(ten.statements * 1.5);
  expect(hundred.calls).toBeLessThanOrEqual(ten.calls * 1.5);
});

test('separate requests that arrive while the database is busy share their statements', async () => {
  const alone = await costOf(
    1,
    async (forum, [only]) =>
      () =>
        forum.submit({ ...only, content: LINK }),
  );
  const together = await costOf(50, async (forum, posts) => async () => {
    const received = async () =>
      (await beadle.metrics.subgraphCalls.get()).values.find(({ labels }) => labels.service === 'post').value;
    const [blocker, before] = [await beadle.lock('beadle_post.post'), await received()];
    const answers = Promise.all(posts.map((each) => forum.submit(each)));
    await eventually(async () => expect(await received()).toBeGreaterThanOrEqual(before + posts.length));
    await blocker.release();
    await answers;
  });

  expect(together.statements).toBeLessThan(alone.statements * 6);
});
