import { In, type Repository } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { fieldsOf, selectionOf } from '../../../platform/database/rows';
import { LIVE_SESSIONS, type Signals } from '../../../platform/database/signals';
import { asJson, read } from '../../../platform/database/statements';
import { CHARACTERS_AT_ONCE } from '../../../platform/limits';
import type { InspectionRow } from '../log/inspection.entity';
import { announceStatuses } from '../stream/status-change.entity';
import { FIRST_OF_THE_SAME_ENTITIES, OLDEST_OF_EACH_FORUM, ONE_SUSPECT, TABLE } from './candidates';

/** For a claimant that hangs. One that dies loses its claims at once, in `freeOrphans`. */
export const CLAIM_MS = 120_000;
export const CLAIM_ENDS = `now() + interval '${CLAIM_MS} ms'`;

const PROGRESS = [
  'context',
  'status',
  'claimedBy',
  'failures',
  'error',
  'finishedAt',
  'verdict',
  'rulesetVersion',
  'outlineId',
  'trace',
  'matched',
  'hits',
  'heldByBreaker',
  'assessments',
  'actions',
  'steps',
  'loop',
  'raised',
  'incomplete',
  'retryAt',
] as const satisfies (keyof InspectionRow)[];

/** What this process still runs is no orphan, although a cut connection has given the process a new id. */
export const FREE_ORPHANS = `
  UPDATE ${TABLE} SET claimed_by = NULL, due_at = now(), abandoned = abandoned + 1
  WHERE id = ANY(ARRAY(
    SELECT id FROM ${TABLE}
    WHERE claimed_by IS NOT NULL AND (finished_at IS NULL) IS TRUE AND id::text NOT IN (SELECT jsonb_array_elements_text($2))
      AND (claimed_by NOT IN (${LIVE_SESSIONS}) OR claimed_by = $1 AND due_at < ${CLAIM_ENDS} - interval '2 s')
    FOR UPDATE SKIP LOCKED))
  RETURNING id`;

interface Progress {
  row: InspectionRow;
  dueInMs: number;
}

/** Hands each unfinished inspection to one worker at a time, and one entity's inspections out in order. */
export class Claims {
  private readonly saver = sharedLoader((batch: readonly Progress[]) => this.saveAll(batch));
  private saving?: string;

  constructor(
    private readonly inspections: Repository<InspectionRow>,
    private readonly signals: Signals,
  ) {}

  /** The forums that have work share the number, so that one's backlog holds up no other. */
  oldest(about: number): Promise<InspectionRow[]> {
    return this.claim(OLDEST_OF_EACH_FORUM, about);
  }

  /** Claims these, or whatever of the same entities must run before them. */
  on(ids: readonly string[]): Promise<InspectionRow[]> {
    return this.claim(FIRST_OF_THE_SAME_ENTITIES, asJson(ids));
  }

  suspect(): Promise<InspectionRow[]> {
    return this.claim(ONE_SUSPECT);
  }

  /** False if the claim has been lost, so that nothing was written. */
  save(row: InspectionRow, dueInMs: number): Promise<boolean> {
    return this.saver.load({ row, dueInMs });
  }

  find(ids: readonly string[]): Promise<InspectionRow[]> {
    return this.inspections.findBy({ id: In(ids) });
  }

  /** Frees the claims of the dead, and this process's own that it has lost track of in an outage. Returns whether there were any. */
  async freeOrphans(runningIds: readonly string[]): Promise<boolean> {
    const freed = await read(this.inspections.manager, FREE_ORPHANS, [
      this.signals.sessionId,
      asJson(runningIds),
    ]);
    return freed.length > 0;
  }

  private async claim(candidates: string, ...values: unknown[]): Promise<InspectionRow[]> {
    const rows = await read<InspectionRow>(
      this.inspections.manager,
      `WITH claimed AS (
         UPDATE ${TABLE}
         SET status = 'RUNNING', claims = claims + 1, claimed_by = $1, due_at = ${CLAIM_ENDS},
           abandoned = abandoned + (claimed_by IS NOT NULL)::int
         WHERE id = ANY(ARRAY(
           SELECT id FROM (
             SELECT id, sum(length) OVER (PARTITION BY forum_id ORDER BY position) - length AS before
             FROM (${candidates}) AS candidate) AS sized
           WHERE before < ${CHARACTERS_AT_ONCE}))
         RETURNING ${selectionOf(this.inspections.metadata)})
       SELECT * FROM claimed ORDER BY position`,
      [this.signals.sessionId, ...values],
    );
    announceStatuses(this.signals, rows);
    return rows;
  }

  private async saveAll(batch: readonly Progress[]): Promise<boolean[]> {
    const changes = batch.map(({ row, dueInMs }) => {
      const change: Record<string, unknown> = { id: row.id, claims: row.claims, dueInMs };
      for (const name of PROGRESS) change[name] = row[name];
      return change;
    });
    this.saving ??= this.savingStatement();
    const saved = await read<{ id: string }>(this.inspections.manager, this.saving, [asJson(changes)]);

    announceStatuses(
      this.signals,
      batch.map(({ row }) => row),
    );
    const ids = new Set(saved.map(({ id }) => id));
    return batch.map(({ row }) => ids.has(row.id));
  }

  /** IS TRUE keeps the planner from reading the index of all that is unfinished. */
  private savingStatement(): string {
    const { metadata } = this.inspections;
    const columns = metadata.columns.filter(({ propertyName }) =>
      PROGRESS.some((name) => name === propertyName),
    );
    return `
      WITH change AS (
        SELECT * FROM jsonb_to_recordset($1) AS change(id uuid, claims int, "dueInMs" int, ${fieldsOf(metadata, columns)}))
      UPDATE ${TABLE} AS row
      SET ${columns.map((each) => `${each.databaseName} = change."${each.propertyName}"`).join()},
          due_at = now() + change."dueInMs" * interval '1 ms'
      FROM change
      WHERE row.id = ANY(ARRAY(SELECT id FROM change)) AND row.id = change.id
        AND (row.claims = change.claims AND row.finished_at IS NULL) IS TRUE
      RETURNING row.id`;
  }
}
