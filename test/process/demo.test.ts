import { deliveriesOf } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { review } from '../support/moderation';
import { launch, scratchFolder, stopAll } from '../support/processes';
import { Visitor } from '../support/visitor';

afterAll(stopAll);

test('the demo prints how to sign in, has something of every kind to review, keeps posting, reads its feed, and starts afresh', async () => {
  const settings = { PORT: '0', BEADLE_DATA_DIR: scratchFolder(), DATABASE_URL: 'not even an address' };
  const first = launch(['demo'], settings);
  await first.ready();
  expect((await launch(['demo'], settings).exited).stderr).toMatch(/^beadle: Another Beadle/);
  expect(await first.stop()).toMatchObject({ status: 0, stderr: '' });

  const demo = launch(['demo'], settings);
  const url = await demo.ready();
  const [, email, password] = /Email +(\S+)\s+Password +(\S+)/.exec(demo.stdout);
  const admin = new Visitor(url);
  await admin.signIn(email, password);

  expect(await admin.ask('{ viewer { forum { name } } }')).toEqual({ forum: { name: 'demo' } });
  expect(
    Object.values(await admin.ask('{ attention { held ruleReported memberReported appealed } }')),
  ).not.toContain(0);
  const statistics = await admin.ask('{ conditionalStatistics { builtIn hits overturned } }');
  expect(statistics.filter(({ builtIn, hits }) => !builtIn && hits === 0)).toEqual([]);
  expect(statistics.some(({ overturned }) => overturned > 0)).toBe(true);
  await eventually(async () => expect(await admin.post('p602', 'id')).not.toBeNull());

  // The feed is read between posts, so by the second its backlog has been carried out.
  const failed = await deliveriesOf(admin, { states: ['FAILED'] });
  expect(failed.length).toBeGreaterThan(0);
  expect((await deliveriesOf(admin, { states: ['DELIVERED'] })).length).toBeGreaterThan(10 * failed.length);
  await review(admin, 'p1', 'REMOVE');
  await eventually(async () =>
    expect((await deliveriesOf(admin, { targetType: 'post', targetId: 'p1' })).at(-1)).toMatchObject({
      cause: 'MODERATOR',
      state: expect.stringMatching(/DELIVERED|FAILED/),
    }),
  );
});
