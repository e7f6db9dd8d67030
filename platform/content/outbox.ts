import { Column, type EntityManager, Generated, PrimaryColumn, type Repository } from 'typeorm';
import { groupBy } from '../collections';
import { forumsWith } from '../database/queries';
import { asJson, read } from '../database/statements';
import { CHARACTERS_AT_ONCE } from '../limits';
import type { Submission } from './submission';

export abstract class OutboxRow {
  @PrimaryColumn('uuid') id!: string;
  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') forumId!: string;
  @Column('text') event!: string;
  @Column('text', { nullable: true }) idempotencyKey!: string | null;

  /** What the inspection service needs, until it has taken it. */
  @Column('jsonb', { nullable: true }) awaiting!: Submission | null;
}

export interface Taking {
  /** Those that the inspection service has stored since it last asked. */
  acknowledged: readonly string[];
  forumIds: readonly string[];
  /** How many of each forum. */
  first: number;
}

export interface Taken {
  /** Oldest first. */
  submissions: Submission[];
  /** The forums that may have more. */
  behind: string[];
}

/** The submissions that the inspection service has yet to take. Each forum's are a line of their own. */
export class Outbox {
  constructor(private readonly rows: Repository<OutboxRow>) {}

  private get table(): string {
    return this.rows.metadata.tablePath;
  }

  async forums(): Promise<string[]> {
    const text = forumsWith(this.table, 'awaiting IS NOT NULL');
    return (await read<{ id: string }>(this.rows.manager, text, [])).map(({ id }) => id);
  }

  /** An acknowledgement need not wait for the disk: if it is lost, the same come again and change nothing. */
  async take({ acknowledged, forumIds, first }: Taking): Promise<Taken> {
    const rows = await read<{ forumId: string; json: string | null }>(
      this.rows.manager,
      `WITH done AS MATERIALIZED (SELECT id::uuid FROM jsonb_array_elements_text($1) AS id),
       cleared AS (
         UPDATE ${this.table} SET awaiting = NULL
         WHERE id = ANY(ARRAY(SELECT id FROM done)) AND set_config('synchronous_commit', 'off', true) IS NOT NULL)
       SELECT forum AS "forumId", json FROM jsonb_array_elements_text($2) AS forum, LATERAL (
         SELECT position, CASE WHEN sum(octet_length(json)) OVER (ORDER BY position) - octet_length(json) < ${CHARACTERS_AT_ONCE}
           THEN json END AS json
         FROM (
           SELECT position, awaiting::text AS json FROM ${this.table}
           WHERE forum_id = forum::uuid AND awaiting IS NOT NULL AND id NOT IN (SELECT id FROM done)
           ORDER BY position LIMIT (SELECT $3::int)) AS oldest) AS fitting
       ORDER BY position`,
      [asJson(acknowledged), asJson(forumIds), first],
    );
    return {
      submissions: rows.flatMap(({ json }) => (json === null ? [] : (JSON.parse(json) as Submission))),
      behind: [...groupBy(rows, ({ forumId }) => forumId)]
        .filter(([, own]) => own.length === first || own.at(-1)?.json === null)
        .map(([forumId]) => forumId),
    };
  }

  async holdsMoreThan(count: number, forumId: string): Promise<boolean> {
    const text = `SELECT FROM ${this.table} WHERE forum_id = $1 AND awaiting IS NOT NULL ORDER BY position OFFSET $2 LIMIT 1`;
    return (await read(this.rows.manager, text, [forumId, count])).length > 0;
  }

  /** Take them with the entities locked, so that one entity's submissions commit in their order. */
  async nextPositions(manager: EntityManager, count: number): Promise<string[]> {
    const rows = await read<{ position: string }>(
      manager,
      `SELECT nextval('${this.table}_position_seq') AS position FROM generate_series(1, (SELECT $1::int))`,
      [count],
    );
    return rows.map(({ position }) => position);
  }
}
