import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'graphql';
import { type DataSource, type EntityManager, In } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { Worker } from '../../../platform/async/worker';
import { forumKey } from '../../../platform/collections';
import { ActionRequest } from '../../../platform/content/protocol.types';
import { insertRows, lockKeys } from '../../../platform/database/queries';
import type { Signals } from '../../../platform/database/signals';
import { offering } from '../../../platform/graphql/offering';
import type { Peers } from '../../../platform/graphql/peers';
import { type Outgoing, OUTGOING_TOPIC, OVERRULE, THE_FORUM } from '../../../platform/outgoing/outgoing';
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

/** Held while deliveries are added, and by whatever must not overlap with that. It keeps positions in the order of commits. */
export const lockIntake = (manager: EntityManager) => lockKeys(manager, 'delivery intake', ['']);

const idsOf = (deliveries: readonly Outgoing[]) => ({ ids: deliveries.map(({ id }) => id) });

interface Dependencies {
  database: DataSource;
  peers: Peers;
  signals: Signals;
  logger: Logger;
  onQueued: () => void;
}

/** Moves deliveries from the content services into the queue, oldest first. Taking one twice changes nothing. */
export class Intake {
  private readonly worker: Worker;
  private stopListening = () => {};
  private readonly services;
  private readonly loader = sharedLoader(
    async (callers: readonly true[]) => {
      const outcomes = await Promise.allSettled((await this.services()).map((name) => this.takeFrom(name)));
      const failure = outcomes.find((outcome) => outcome.status === 'rejected');
      return callers.map(() => failure);
    },
    { maxBatchSize: Infinity },
  );

  constructor(private readonly use: Dependencies) {
    this.services = offering(use.peers, ActionRequest.name);
    const step = async () => {
      await sleep(PAUSE_MS);
      const failure = await this.loader.load(true);
      if (failure) throw failure.reason;
      return false;
    };
    this.worker = new Worker({ name: 'Taking deliveries', everyMs: 1000, step }, use.logger);
  }

  start(): void {
    this.worker.start();
    this.stopListening = this.use.signals.listen(OUTGOING_TOPIC, this.worker.wake);
  }

  stop(): Promise<void> {
    this.stopListening();
    return this.worker.stop();
  }

  /** Resolves once the queue holds what was decided before this call, by the services that can be reached. */
  async catchUp(): Promise<void> {
    await this.loader.load(true).catch(() => undefined);
  }

  /** For one that this service has made itself. It comes after all that has been decided so far. */
  async add(delivery: Outgoing): Promise<void> {
    await this.catchUp();
    await this.use.database.transaction((manager) => add(manager, [delivery]));
    this.use.onQueued();
  }

  private async takeFrom(service: string): Promise<void> {
    const { database, peers, onQueued } = this.use;
    for (let more = true; more;) {
      const page = await peers.call<Outgoing[]>(service, AWAITING, { first: PAGE });
      if (page.length === 0) return;
      const endpoints = await endpointsFor(database.manager, page);
      const forForums = page.filter((each) => each.endpoint === THE_FORUM && endpoints.has(each));
      const told = forForums.filter(({ action }) => action !== OVERRULE);
      // First, because an echo can come as soon as a delivery is stored.
      if (told.length > 0) await peers.call(service, EXPECT_ECHOES, idsOf(told));

      const bound = page.filter((each) => each.endpoint !== THE_FORUM || endpoints.has(each));
      if (bound.length > 0) {
        await database.transaction((manager) => add(manager, bound));
        onQueued();
      }
      await peers.call(service, ACKNOWLEDGE, idsOf(page));
      more = page.length === PAGE;
    }
  }
}

async function endpointsFor(manager: EntityManager, deliveries: readonly Outgoing[]) {
  const rows = await manager.find(EndpointRow, {
    select: { forumId: true, name: true },
    where: { forumId: In([...new Set(deliveries.map(({ forumId }) => forumId))]) },
  });
  const keys = new Set(rows.map(({ forumId, name }) => forumKey(forumId, name)));
  return { has: ({ forumId, endpoint }: Outgoing) => keys.has(forumKey(forumId, endpoint)) };
}

async function add(manager: EntityManager, page: readonly Outgoing[]): Promise<void> {
  await lockIntake(manager);
  // Again, under the lock: nothing may be left waiting for an endpoint that has just been removed.
  const endpoints = await endpointsFor(manager, page);
  const deliveries = page.filter(({ action }) => action !== OVERRULE);
  const runaways = await runawaysAmong(manager, deliveries);
  const rows = deliveries.map((each): Partial<DeliveryRow> => {
    const note = !endpoints.has(each)
      ? missingEndpoint(each.endpoint)
      : runaways.includes(each)
        ? RUNAWAY
        : null;
    return {
      ...each,
      createdAt: new Date(each.createdAt),
      expiresAt: each.expiresAt === null ? null : new Date(each.expiresAt),
      state: note ? DeliveryState.FAILED : DeliveryState.PENDING,
      ...(note && { note, refused: true, finishedAt: new Date() }),
    };
  });
  await insertRows(manager, DeliveryRow, rows, 'ignore');
  const overrulings = page.filter(({ action }) => action === OVERRULE);
  await dismissPointless(manager, deliveries, overrulings);
}
