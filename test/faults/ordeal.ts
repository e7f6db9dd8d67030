import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { seeded, shuffled } from '../../training/random';
import { eventually } from '../support/eventually';
import { standIn } from '../support/providers';
import { post } from '../support/stories';
import { readRecord } from './checks';
import { startOwnPostgres } from './database';
import { Deployment } from './deployment';
import { faultsOf } from './faults';
import { Forum } from './forum';
import { Load } from './load';
import { PATIENCE_MS } from './patience';

const REQUESTS_PER_FAULT = 50;
const LOOK_EVERY_MS = 1000;

const UNFINISHED = '{ inspections(filter: { statuses: [PENDING, RUNNING] }, first: 1) { nodes { id } } }';
const UNDELIVERED = '{ deliveries(filter: { states: [PENDING] }, first: 1) { nodes { id } } }';
const SUBMIT = 'mutation ($input: PostInput!) { submitPost(input: $input) { id inspection { status } } }';

/** Runs load through every fault, `rounds` times over, and returns what is to be checked. It leaves nothing running. */
export async function runOrdeal(layout, { seed, rounds, skipsWaits, newReceiver }) {
  const ending = new AbortController();
  setMaxListeners(0, ending.signal);
  const [postgres, provider] = [await startOwnPostgres(), await standIn('OPEN_AI')];
  const deployment = await Deployment.plan(layout, postgres.url);
  // Whatever runs beside the faults ends the test at once if it fails.
  let watch;
  const failure = new Promise((_, reject) => (watch = (work) => void work.catch(reject)));

  async function run() {
    await deployment.start();
    const forums = [];
    for (const endpoint of ['webhook', 'feed']) {
      const surroundings = { gateways: deployment.gateways, provider, newReceiver, ended: ending.signal };
      forums.push(await new Forum(endpoint, seeded(seed - forums.length - 1)).open(surroundings));
    }
    const load = new Load(forums, seed);
    [load.run(ending.signal), ...forums.map((forum) => forum.run())].forEach(watch);

    const [random, strikes] = [seeded(seed), []];
    const faults = Object.entries(faultsOf({ deployment, postgres, provider, load }));
    for (let round = 0; round < rounds; round++)
      for (const [name, fault] of shuffled(faults, random))
        strikes.push({ name, ...(await strike(fault, load, random)) });

    const wait = () => (skipsWaits ? postgres.skipWaits() : undefined);
    const records = await Promise.all(forums.map((forum) => recordWhenCalm(forum, wait, watch)));
    const retried = load.retried;
    return { forums, records, strikes, retried, endings: await deployment.stop('SIGTERM') };
  }

  try {
    return { ...(await Promise.race([run(), failure])), errors: deployment.errors };
  } catch (error) {
    error.message += `\nSeed ${seed}. Errors in the logs:\n${deployment.errors.slice(0, 10).join('\n')}`;
    throw error;
  } finally {
    ending.abort();
    await deployment.end();
    provider.close();
    await postgres.stop();
  }
}

/** The fault falls early among its share of the requests, so that the rest meet the outage and the recovery. */
async function strike(fault, load, random) {
  load.allow(REQUESTS_PER_FAULT);
  await load.untilAnswered(load.answered + 8 + Math.floor(random() * 16));
  await sleep(random() * 20);
  const { underWay, answered } = load;
  const outageMs = random() * 1000;
  await fault(() => sleep(outageMs));
  await load.untilAnswered();
  return { underWay, answeredLater: load.answered - answered };
}

/** If it never becomes calm, the checks say what is left. */
async function recordWhenCalm(forum, wait, watch) {
  const { reading, subscribers } = forum;
  const isEmpty = async (query) => (await reading.ask(query)).nodes.length === 0;
  const awaitsProvider = async () =>
    (await reading.list('inspections', 'retryAt')).some(({ retryAt }) => retryAt);
  // A submission that waits has those before it taken in, so none is left out of the log.
  const mark = async (id) => (await reading.ask(SUBMIT, { input: post(id, 'hello') })).id;

  const marks = [forum.firstInspectionId, await mark('calm')];
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(LOOK_EVERY_MS)) {
    await wait();
    const isInspected =
      (await isEmpty(UNFINISHED)) && !(await awaitsProvider()) && (await isEmpty(UNFINISHED));
    if (isInspected && (await isEmpty(UNDELIVERED))) break;
  }

  const replayer = forum.newSubscriber('sse');
  watch(replayer.follow());
  marks.push(await mark('last'));
  const isLast = ({ id, status }) => id === marks.at(-1) && status === 'COMPLETED';
  for (const { events } of [replayer, ...subscribers])
    await eventually(() => expect(events.some(isLast)).toBe(true), PATIENCE_MS);
  return { ...(await readRecord(forum, marks)), replay: replayer.events };
}
