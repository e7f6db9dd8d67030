import { type EntityManager, In, Not, type Repository } from 'typeorm';
import { LIVE_SESSIONS } from '../../../platform/database/signals';
import type { Metrics } from '../../../platform/telemetry';
import type { EndpointKey } from '../endpoints/endpoint.entity';
import { asNote, delayAfter, DELAYS_MS, type Failure, MOST_ATTEMPTS, type Outcome } from './attempt';
import { CLAIM } from './claim';
import { DeliveryRow, DeliveryState, FEED_READER, TABLE } from './delivery.entity';
import { lockIntake } from './intake';
import { dismissPointless, restoreOverruled } from './matters';

const FREE_ORPHANS = `
  UPDATE ${TABLE} SET claimed_by = NULL, due_at = now()
  WHERE id = ANY(ARRAY(
    SELECT id FROM ${TABLE}
    WHERE claimed_by > ${FEED_READER} AND claimed_by NOT IN (${LIVE_SESSIONS}) FOR UPDATE SKIP LOCKED))`;

export interface Claim {
  by: number;
  forMs: number;
  limit: number;
}

export interface Result {
  delivery: DeliveryRow;
  outcome: Outcome;
}

/** Hands pending deliveries out, and records what came of them. */
export class DeliveryQueue {
  constructor(
    private readonly rows: Repository<DeliveryRow>,
    private readonly metrics: Metrics,
  ) {}

  /** Oldest first. One whose claim lapses is handed out again, with the same back-off as after a failure. */
  async claim(endpoint: EndpointKey, claim: Claim): Promise<DeliveryRow[]> {
    const parameters = [endpoint.forumId, endpoint.name, claim.by, claim.forMs, claim.limit, DELAYS_MS];
    const [ids] = await this.rows.query<[{ id: string }[], number]>(CLAIM, parameters);
    const claimed = await this.find(
      endpoint,
      ids.map(({ id }) => id),
    );
    const spent = claimed.filter(({ attempts }) => attempts > MOST_ATTEMPTS);
    if (spent.length === 0) return claimed;

    const outcome = { kind: 'retry', reason: 'It was handed out, but never acknowledged.' } as const;
    await this.settle(spent.map((delivery) => ({ delivery, outcome })));
    const rest = claimed.filter((row) => !spent.includes(row));
    return rest.length > 0 ? rest : this.claim(endpoint, claim);
  }

  async find({ forumId, name }: EndpointKey, ids: readonly string[]): Promise<DeliveryRow[]> {
    if (ids.length === 0) return [];
    return this.rows.find({ where: { forumId, endpoint: name, id: In(ids) }, order: { position: 'ASC' } });
  }

  async settle(results: readonly Result[]): Promise<void> {
    const plain: DeliveryRow[] = [];
    for (const { delivery, outcome } of results) {
      this.metrics.deliveryAttempts.inc({ outcome: outcome.kind });
      if (outcome.kind !== 'done') await this.settleFailure(delivery, outcome);
      else if (!outcome.wasSoAlready) plain.push(delivery);
      else await this.finish(delivery, { state: DeliveryState.DELIVERED, note: null, noEffect: true });
    }
    if (plain.length > 0) await this.settleDone(plain);
  }

  async freeOrphans(): Promise<void> {
    await this.rows.query(FREE_ORPHANS);
  }

  /** Even if one was dismissed while it was on its way: the record says what happened. */
  private async settleDone(deliveries: readonly DeliveryRow[]): Promise<void> {
    const id = In(deliveries.map((delivery) => delivery.id));
    const delivered = {
      state: DeliveryState.DELIVERED,
      note: null,
      noEffect: false,
      claimedBy: null,
      finishedAt: new Date(),
    };
    const { affected } = await this.rows.update({ id, state: DeliveryState.PENDING }, delivered);
    if (affected === deliveries.length) return;
    await this.underLock(deliveries, async (manager) => {
      const late = await manager.findBy(DeliveryRow, { id, state: Not(DeliveryState.DELIVERED) });
      await manager.update(DeliveryRow, { id }, delivered);
      await restoreOverruled(manager, late);
    });
  }

  private async settleFailure(delivery: DeliveryRow, outcome: Failure): Promise<void> {
    const note = asNote(outcome.reason);
    const delay = outcome.kind === 'retry' ? delayAfter(delivery.attempts, outcome.waitMs) : undefined;
    if (delay !== undefined) {
      const dueAt = () => `now() + interval '${Math.ceil(delay)} ms'`;
      return void (await this.rows.update(stillAt(delivery), { note, claimedBy: null, dueAt }));
    }
    const noEffect = outcome.kind === 'rejected';
    const why = noEffect ? note : `Given up after ${MOST_ATTEMPTS} attempts. ${note}`;
    await this.finish(delivery, { state: DeliveryState.FAILED, note: why, noEffect });
  }

  private finish(
    delivery: DeliveryRow,
    end: Pick<DeliveryRow, 'state' | 'note' | 'noEffect'>,
  ): Promise<void> {
    // An earlier attempt may have done it, and lost its answer.
    const noEffect = end.noEffect && delivery.attempts === 1;
    return this.underLock([delivery], async (manager) => {
      await manager.update(DeliveryRow, stillAt(delivery), {
        ...end,
        noEffect,
        claimedBy: null,
        finishedAt: new Date(),
      });
      await dismissPointless(manager, [delivery]);
    });
  }

  private underLock(
    deliveries: readonly DeliveryRow[],
    work: (manager: EntityManager) => Promise<void>,
  ): Promise<void> {
    return this.rows.manager.transaction(async (manager) => {
      await lockIntake(manager, deliveries);
      await work(manager);
    });
  }
}

/** Nobody has dismissed it or claimed it anew since this attempt began. */
const stillAt = ({ id, attempts }: DeliveryRow) => ({ id, attempts, state: DeliveryState.PENDING });
