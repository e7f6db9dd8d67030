import { In, type Repository } from 'typeorm';
import type { Metrics } from '../../../platform/telemetry';
import type { EndpointKey } from '../endpoints/endpoint.entity';
import { asNote, delayAfter, type Failure, MOST_ATTEMPTS, type Outcome } from './attempt';
import { DeliveryRow, DeliveryState, FEED_READER, TABLE } from './delivery.entity';
import { lockIntake } from './intake';
import { dismissPointless } from './matters';

const KEPT_DAYS = 30;
const PRUNED_AT_ONCE = 500;

/** Only the oldest pending delivery of a target can be claimed, which keeps each target's in order. */
const CLAIM = `
  UPDATE ${TABLE} SET attempts = attempts + 1, claimed_by = $3, due_at = now() + $4 * interval '1 ms'
  WHERE id = ANY(ARRAY(
    SELECT id FROM ${TABLE} AS head
    WHERE forum_id = $1 AND endpoint = $2 AND state = 'PENDING' AND due_at <= now()
      AND NOT EXISTS (
        SELECT FROM ${TABLE} AS earlier
        WHERE (earlier.forum_id, earlier.target_id) = (head.forum_id, head.target_id) AND earlier.position < head.position
          AND (earlier.endpoint, earlier.target_type, earlier.state) = (head.endpoint, head.target_type, 'PENDING')
        OFFSET 0)
    ORDER BY due_at, position LIMIT $5 FOR UPDATE SKIP LOCKED))
  RETURNING id`;

const FREE_ORPHANS = `
  UPDATE ${TABLE} SET claimed_by = NULL, due_at = now()
  WHERE id = ANY(ARRAY(
    SELECT id FROM ${TABLE}
    WHERE claimed_by > ${FEED_READER} AND claimed_by NOT IN (SELECT pid FROM pg_stat_activity) FOR UPDATE SKIP LOCKED))`;

const PRUNE = `
  DELETE FROM ${TABLE} WHERE id = ANY(ARRAY(
    SELECT id FROM ${TABLE}
    WHERE state IN ('DELIVERED', 'DISMISSED') AND finished_at < now() - interval '${KEPT_DAYS} days'
    LIMIT ${PRUNED_AT_ONCE}))`;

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

  /** Oldest first. One whose claim lapses is handed out again, until it has had all its attempts. */
  async claim(endpoint: EndpointKey, claim: Claim): Promise<DeliveryRow[]> {
    const parameters = [endpoint.forumId, endpoint.name, claim.by, claim.forMs, claim.limit];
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
    const done = results.filter(({ outcome }) => outcome.kind === 'done').map(({ delivery }) => delivery.id);
    // Even if it was dismissed while it was on its way: the record says what happened.
    const delivered = { state: DeliveryState.DELIVERED, note: null, refused: false, claimedBy: null };
    if (done.length > 0) await this.rows.update({ id: In(done) }, { ...delivered, finishedAt: new Date() });
    for (const { delivery, outcome } of results) {
      this.metrics.deliveryAttempts.inc({ outcome: outcome.kind });
      if (outcome.kind !== 'done') await this.settleFailure(delivery, outcome);
    }
  }

  async freeOrphans(): Promise<void> {
    await this.rows.query(FREE_ORPHANS);
  }

  /** Failures stay until somebody has dealt with them. Returns whether there may be more. */
  async prune(): Promise<boolean> {
    const [, count] = await this.rows.query<[unknown, number]>(PRUNE);
    return count === PRUNED_AT_ONCE;
  }

  private async settleFailure(delivery: DeliveryRow, outcome: Failure): Promise<void> {
    const { id, attempts } = delivery;
    const unchanged = { id, attempts, state: DeliveryState.PENDING };
    const note = asNote(outcome.reason);
    const delay = outcome.kind === 'retry' ? delayAfter(attempts, outcome.waitMs) : undefined;
    if (delay !== undefined) {
      const dueAt = () => `now() + interval '${Math.ceil(delay)} ms'`;
      return void (await this.rows.update(unchanged, { note, claimedBy: null, dueAt }));
    }
    const refused = outcome.kind === 'rejected';
    await this.rows.manager.transaction(async (manager) => {
      await lockIntake(manager);
      await manager.update(DeliveryRow, unchanged, {
        ...{ state: DeliveryState.FAILED, refused, claimedBy: null, finishedAt: new Date() },
        note: refused ? note : `Given up after ${MOST_ATTEMPTS} attempts. ${note}`,
      });
      await dismissPointless(manager, [delivery]);
    });
  }
}
