import { randomUUID } from 'node:crypto';
import { In, type Repository } from 'typeorm';
import { Worker } from '../../../platform/async/worker';
import type { Submission } from '../../../platform/content/submission';
import type { Logger } from '../../../platform/telemetry';
import { judge } from '../judging/judge';
import { type InspectionRow, submissionOf } from '../log/inspection.entity';
import { CLAIM_MS } from '../pipeline/claims';
import type { Queue } from '../pipeline/queue';
import type { Rulesets } from '../rulesets/rulesets';
import { nextAttempt } from './next-attempt';
import { stillAwaited } from './still-awaited';
import { valuesToKeep } from './values-to-keep';

const TABLE = 'beadle_inspection.inspection';
const EACH_FORUM = 25;

// The recursion hops through the index from forum to forum, so that one forum's backlog delays no other's.
const CLAIM_DUE = `
  WITH RECURSIVE forum AS (
    (SELECT forum_id FROM ${TABLE} WHERE retry_at IS NOT NULL ORDER BY forum_id LIMIT 1)
    UNION ALL
    SELECT (SELECT forum_id FROM ${TABLE} WHERE retry_at IS NOT NULL AND forum_id > forum.forum_id ORDER BY forum_id LIMIT 1)
    FROM forum WHERE forum.forum_id IS NOT NULL
  )
  UPDATE ${TABLE} SET retry_at = now() + interval '${CLAIM_MS} ms' WHERE id = ANY(ARRAY(
    SELECT due.id FROM forum CROSS JOIN LATERAL (
      SELECT id FROM ${TABLE} WHERE forum_id = forum.forum_id AND retry_at <= now() AND finished_at IS NOT NULL
      ORDER BY retry_at LIMIT ${EACH_FORUM} FOR UPDATE SKIP LOCKED) AS due))
  RETURNING id`;

/** Asks again for what outside services left unknown. Only an answer is logged: as an inspection that completes the first. */
export class Completer {
  readonly worker: Worker;

  constructor(
    private readonly inspections: Repository<InspectionRow>,
    private readonly rulesets: Rulesets,
    private readonly queue: Queue,
    private readonly onQueued: () => void,
    logger: Logger,
  ) {
    this.worker = new Worker(
      { name: 'Completing inspections', everyMs: 1000, step: () => this.step() },
      logger,
    );
  }

  /** Goes straight on only while answers come. */
  private async step(): Promise<boolean> {
    const [due] = await this.inspections.query<[{ id: string }[], number]>(CLAIM_DUE);
    if (due.length === 0) return false;
    const rows = await this.inspections.findBy({ id: In(due.map(({ id }) => id)) });
    const settled = await Promise.all(rows.map((row) => this.attempt(row)));
    this.onQueued();
    return settled.includes(true);
  }

  private async attempt(row: InspectionRow): Promise<boolean> {
    const { compiled: ruleset } = await this.rulesets.inForce(row.forumId);
    const asked = await stillAwaited(this.inspections.manager, row, ruleset);
    if (asked.length === 0) return this.giveUp(row);

    const kept = valuesToKeep(row, ruleset);
    // The answers that this gets are cached, so the completion does not ask for them again.
    const { incomplete, retryInMs } = await judge(ruleset, completionOf(row, asked), { kept });
    if (incomplete.length === asked.length) {
      const retryAt = nextAttempt(retryInMs, Date.now() - row.receivedAt.getTime());
      await this.inspections.update(row.id, { retryAt });
      return false;
    }

    // Asking may have taken seconds.
    const awaited = await stillAwaited(this.inspections.manager, row, ruleset);
    if (awaited.length === 0) return this.giveUp(row);
    await this.queue.addCompletion(completionOf(row, awaited), row.id, kept);
    return true;
  }

  private async giveUp({ id }: InspectionRow): Promise<true> {
    await this.inspections.update(id, { retryAt: null });
    return true;
  }
}

function completionOf(row: InspectionRow, conditionals: string[]): Submission {
  const { actor: _actor, decision: _decision, orders: _orders, ...first } = submissionOf(row);
  return {
    ...first,
    id: randomUUID(),
    boardId: row.boardId,
    hidden: first.hidden || row.verdict !== 'ALLOW',
    completes: { id: first.completes?.id ?? first.id, conditionals },
  };
}
