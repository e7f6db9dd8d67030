import { useReceivers } from '../support/endpoints';
import { CHECKS } from './checks';
import { LAYOUTS } from './deployment';
import { runOrdeal } from './ordeal';

// `npm run test:faults` sets these. Without them this is the short form.
const { TEST_FAULTS_SEED = '1', TEST_FAULTS_ROUNDS } = process.env;
const [seed, rounds] = [Number(TEST_FAULTS_SEED), Number(TEST_FAULTS_ROUNDS ?? 1)];
const GUARD_MS = (1 + rounds) * 600_000;

const newReceiver = useReceivers(afterAll);
const say = (line) => process.stderr.write(`${line}\n`);

describe.each(Object.entries(LAYOUTS))('on %s, through every fault', (name, layout) => {
  let outcome;

  beforeAll(async () => {
    say(`Faults on ${name}: seed ${seed}, rounds ${rounds}`);
    outcome = await runOrdeal(layout, { seed, rounds, skipsWaits: !TEST_FAULTS_ROUNDS, newReceiver });
    say(tallyOf(outcome));
  }, GUARD_MS);

  test('each fault fell while requests were under way, and clients felt them', () => {
    const { strikes, retried, forums, records } = outcome;

    expect(strikes.filter(({ underWay, answeredLater }) => underWay === 0 || answeredLater === 0)).toEqual(
      [],
    );
    expect(retried).toBeGreaterThan(0);
    for (const { streams } of forums.flatMap(({ subscribers }) => subscribers))
      expect(streams).toBeGreaterThan(1);
    expect(records.some(({ inspections }) => inspections.some(({ completesId }) => completesId))).toBe(true);
  });

  test.each(Object.entries(CHECKS))('%s', (_, check) => {
    const { forums, records } = outcome;

    const problems = forums.map((forum, index) => [forum.endpoint, check(forum, records[index]).slice(0, 5)]);

    expect(Object.fromEntries(problems)).toEqual({ webhook: [], feed: [] });
  });

  test('no process logged an error or ended by itself, and each stops cleanly', () => {
    expect(outcome.errors).toEqual([]);
    expect(outcome.endings).toEqual(Object.keys(layout).map(() => 0));
  });
});

function tallyOf({ strikes, retried, forums, records }) {
  const count = (list, pick) => list.flatMap(pick).length;
  const subscribers = forums.flatMap((forum) => forum.subscribers);
  const tally = {
    faults: strikes.length,
    submissions: count(forums, ({ versions }) => versions),
    'requests retried': retried,
    'submissions whose answer was lost': count(forums, ({ versions }) =>
      versions.filter(({ receipts }) => receipts[0].repeated),
    ),
    'completed later': count(records, ({ inspections }) =>
      inspections.filter(({ completesId }) => completesId),
    ),
    warnings: count(records, ({ warnings }) => warnings),
    deliveries: count(records, ({ deliveries }) => deliveries),
    'came again': count(forums, ({ arrivals }) => [...arrivals.values()].filter((times) => times > 1)),
    'events streamed': count(subscribers, ({ events }) => events),
    'streams resumed': subscribers.reduce((sum, { streams }) => sum + streams - 1, 0),
  };
  return `  ${Object.entries(tally)
    .map(([what, number]) => `${number} ${what}`)
    .join(', ')}`;
}
