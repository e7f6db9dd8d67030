import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'graphql';
import { type DataSource, type EntityManager, In } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { within } from '../../../platform/async/within';
import { Worker } from '../../../platform/async/worker';
import { chunks, forumKey } from '../../../platform/collections';
import { ActionRequest } from '../../../platform/content/protocol.types';
import { insertRows } from '../../../platform/database/insert-rows';
import { lockKeys } from '../../../platform/database/queries';
import type { Signals } from '../../../platform/database/signals';
import { isTransient } from '../../../platform/errors';
import { offering } from '../../../platform/graphql/offering';
import type { Peers } from '../../../platform/graphql/peers';
import { type Outgoing, OUTGOING_TOPIC, THE_FORUM } from '../../../platform/outgoing/outgoing';
import type { Logger } from '../../../platform/telemetry';
import { EndpointRow } from '../endpoints/endpoint.entity';
import { DeliveryRow, DeliveryState } from './delivery.entity';
import { dismissPointless, missingEndpoint } from './matters';
import { RUNAWAY, runawaysAmong } from './runaways';

const AWAITING = parse('query AwaitingOutgoing($first: Int!) { awaitingOutgoing(first: $first) }');
const EXPECT_ECHOES = parse('mutation ExpectEchoes($ids: [ID!]!) { expectEchoes(ids: $ids) }');
const ACKNOWLEDGE = parse('mutation AcknowledgeOutgoing($ids: [ID!]!) { acknowledgeOutgoing(ids: $ids) }');

const PAGE = 500;
/** So that under load it takes many at a time. */
const PAUSE_MS = 50;
const PATIENCE_MS = 10_000;
/** A signal wakes it. This is for a service that died between storing a delivery and signalling. */
const LOOK_EVERY_MS = 5000;

export const UNQUEUED = "It could not be queued. Beadle's log has the details.";

/** Held while a forum's deliveries are added, and by whatever must not overlap with that. It keeps their positions in the order of commits. */
export const lockIntake = (manager: EntityManager, owners: readonly { forumId: string }[]) =>
  lockKeys(manager, 'delivery intake', forumsOf(owners));

const forumsOf = (owners: readonly { forumId: string }[]) => [
  ...new Set(owners.map(({ forumId }) => forumId)),
];
const idsOf = (deliveries: readonly Outgoing[]) => ({ ids: deliveries.map(({ id }) => id) });

interface Dependencies {
  database: DataSource;
  peers: Peers;
  signals: Signals;
  logger: Logger;
  onQueued: () => void;
}

/** Moves deliveries from the content services into the queue, from each forum in turn. Taking one twice changes nothing. */
export class Intake {
  private readonly worker: Worker;
  private stopListening = () => {};
  private readonly services;
  /** One page from each service. One that is down holds up no other's. */
  private readonly rounds = sharedLoader(
    async (callers: readonly true[]) => {
      const outcomes = await Promise.allSettled((await this.services()).map((name) => this.takePage(name)));
      const pages = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
      const full = pages.filter(({ length }) => length === PAGE).map(forumsOf);
      const failure = outcomes.find((outcome) => outcome.status === 'rejected');
      return callers.map(() => ({ full, failure }));
    },
    { maxBatchSize: Infinity },
  );

  constructor(private readonly use: Dependencies) {
    this.services = offering(use.peers, ActionRequest.name);
    const step = async () => {
      await sleep(PAUSE_MS);
      const { full, failure } = await this.rounds.load(true);
      if (failure && full.length === 0) throw failure.reason;
      return full.length > 0;
    };
    this.worker = new Worker({ name: 'Taking deliveries', everyMs: LOOK_EVERY_MS, step }, use.logger);
  }

  start(): void {
    this.worker.start();
    this.stopListening = this.use.signals.listen(OUTGOING_TOPIC, this.worker.wake);
  }

  stop(): Promise<void> {
    this.stopListening();
    return this.worker.stop();
  }

  /** Takes in what has just been decided, but does not wait out a backlog, or a service that hangs. */
  async catchUp(): Promise<void> {
    await within<unknown>(
      PATIENCE_MS,
      this.rounds.load(true).catch(() => undefined),
      () => undefined,
    );
  }

  /** Resolves once the queue holds all that was decided for a forum before this call, by the services that can be reached. */
  async drain(forumId: string): Promise<void> {
    // A forum that is not on a page has none left, unless there were too many forums for it to get a turn.
    const mayHaveMore = (forumIds: string[]) => forumIds.includes(forumId) || forumIds.length === PAGE;
    while ((await this.rounds.load(true).catch(() => undefined))?.full.some(mayHaveMore));
  }

  /** For one that this service has made itself. It comes after all that has been decided so far. */
  async add(delivery: Outgoing): Promise<void> {
    await this.drain(delivery.forumId);
    await this.use.database.transaction((manager) => add(manager, [delivery]));
    this.use.onQueued();
  }

  private async takePage(service: string): Promise<Outgoing[]> {
    const { database, peers, onQueued } = this.use;
    const page = await peers.call<Outgoing[]>(service, AWAITING, { first: PAGE });
    if (page.length === 0) return page;
    const endpoints = await endpointsFor(database.manager, page);
    const bound = page.filter((each) => each.endpoint !== THE_FORUM || endpoints.has(each));
    const told = bound.filter(({ endpoint, doneOnForum }) => endpoint === THE_FORUM && !doneOnForum);
    // First, because an echo can come as soon as a delivery is stored.
    if (told.length > 0) await peers.call(service, EXPECT_ECHOES, idsOf(told));
    if (bound.length > 0) {
      await this.queue(bound);
      onQueued();
    }
    await peers.call(service, ACKNOWLEDGE, idsOf(page));
    return page;
  }

  /** Halving a page that fails finds the one at fault. That is stored as failed, or the same page would come for ever. */
  private async queue(deliveries: readonly Outgoing[]): Promise<void> {
    const { database, logger } = this.use;
    try {
      await database.transaction((manager) => add(manager, deliveries));
    } catch (error) {
      if (isTransient(error)) throw error;
      if (deliveries.length === 1) {
        logger.error({ err: error, delivery: deliveries[0]?.id }, 'A delivery could not be queued');
        return database.transaction((manager) => setAside(manager, deliveries));
      }
      for (const half of chunks(deliveries, Math.ceil(deliveries.length / 2))) await this.queue(half);
    }
  }
}

async function endpointsFor(manager: EntityManager, deliveries: readonly Outgoing[]) {
  const rows = await manager.find(EndpointRow, {
    select: { forumId: true, name: true },
    where: { forumId: In(forumsOf(deliveries)) },
  });
  const keys = new Set(rows.map(({ forumId, name }) => forumKey(forumId, name)));
  return { has: ({ forumId, endpoint }: Outgoing) => keys.has(forumKey(forumId, endpoint)) };
}

async function add(manager: EntityManager, page: readonly Outgoing[]): Promise<void> {
  await lockIntake(manager, page);
  // Again, under the lock: nothing may be left waiting for an endpoint that has just been removed.
  const endpoints = await endpointsFor(manager, page);
  const runaways = await runawaysAmong(manager, page);
  function startOf(each: Outgoing): Partial<DeliveryRow> {
    if (each.doneOnForum) return { state: DeliveryState.DISMISSED, finishedAt: new Date() };
    const note = endpoints.has(each) ? runaways.includes(each) && RUNAWAY : missingEndpoint(each.endpoint);
    return note
      ? { state: DeliveryState.FAILED, note, noEffect: true, finishedAt: new Date() }
      : { state: DeliveryState.PENDING };
  }
  const rows = page.map((each) => ({
    ...each,
    createdAt: new Date(each.createdAt),
    expiresAt: each.expiresAt === null ? null : new Date(each.expiresAt),
    ...startOf(each),
  }));
  await insertRows(manager, DeliveryRow, rows, 'ignore');
  await dismissPointless(manager, page);
}

/** Keeps only what says which delivery it was. */
async function setAside(manager: EntityManager, deliveries: readonly Outgoing[]): Promise<void> {
  await lockIntake(manager, deliveries);
  const rows = deliveries.map((each) => ({
    ...each,
    ...{ settings: {}, expiresAt: null, createdAt: new Date(), finishedAt: new Date() },
    ...{ state: DeliveryState.FAILED, note: UNQUEUED, noEffect: true },
  }));
  await insertRows(manager, DeliveryRow, rows, 'ignore');
}
