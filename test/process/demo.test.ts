import { eventually } from '../support/eventually';
import { launch, scratchFolder, stopAll } from '../support/processes';
import { Visitor } from '../support/visitor';

afterAll(stopAll);

test('the demo prints how to sign in, has something of every kind to review, keeps posting, and starts afresh', async () => {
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
});
