import type { EntityManager } from 'typeorm';
import { RECALCULATE, runsOn } from '../../../rules/events';
import type { Conditional } from '../../../rules/ruleset';
import type { ContentTypeSpec } from '../../../rules/vocabulary';

const TABLE = 'beadle_inspection.inspection';

/** The usual share is taken over up to this many windows, and needs the least. */
const USUAL_WINDOWS = { least: 5, most: 20 };

/** The logged events on which one conditional runs. */
export class Traffic {
  private readonly parameters: unknown[];
  /** The `||` keeps a planner with stale statistics from reading all of a content type by its index. */
  private readonly condition = `forum_id = $1 AND content_type || '' = $2 AND (event = ANY($3)) = $4`;

  constructor(
    private readonly manager: EntityManager,
    forumId: string,
    private readonly conditional: Conditional,
    { events }: ContentTypeSpec,
  ) {
    // A forum can invent events, so the default ones are told by what they are not.
    const others = [
      RECALCULATE,
      ...events.filter((event) => !runsOn(conditional, event)).map(({ name }) => name),
    ];
    this.parameters = [forumId, conditional.contentType, conditional.events ?? others, !!conditional.events];
  }

  /** Their positions in every window that ends from `first` to `last`. Refusals are left out: the breaker has counted its own. */
  async around(after: string, first: number, last: number): Promise<number[]> {
    const logged = `SELECT position FROM ${TABLE} WHERE ${this.condition} AND revision > 0 AND position > $5`;
    const rows = await this.manager.query<{ position: string }[]>(
      `(${logged} AND position < $6 ORDER BY position DESC LIMIT $8) UNION ALL (${logged} AND position BETWEEN $6 AND $7)`,
      [...this.parameters, after, first, last, this.conditional.breaker.minimum],
    );
    return rows.map(({ position }) => Number(position));
  }

  /** What it hit before a position, apart from what a breaker has stopped. 0 if there is too little to tell. */
  async usualShare(before: number): Promise<number> {
    const { name, breaker } = this.conditional;
    const [{ events, hits }] = await this.manager.query<[{ events: number; hits: number }]>(
      `SELECT count(*)::int AS events, (count(*) FILTER (WHERE $6 = ANY(hits) AND NOT $6 = ANY(held_by_breaker)))::int AS hits
       FROM (SELECT hits, held_by_breaker FROM ${TABLE} WHERE ${this.condition} AND position < $5
             ORDER BY position DESC LIMIT $7) AS earlier`,
      [...this.parameters, before, name, breaker.minimum * USUAL_WINDOWS.most],
    );
    return events >= breaker.minimum * USUAL_WINDOWS.least ? hits / events : 0;
  }
}

/** A refusal is not in the log yet, and draws a place of its own. */
export async function positionsOf(manager: EntityManager, ids: readonly string[]): Promise<number[]> {
  const rows = await manager.query<{ position: string }[]>(
    `SELECT coalesce((SELECT position FROM ${TABLE} WHERE id = asked.id), nextval('${TABLE}_position_seq')) AS position
     FROM unnest($1::uuid[]) WITH ORDINALITY AS asked(id, place) ORDER BY place`,
    [ids],
  );
  return rows.map(({ position }) => Number(position));
}

/** The position after which a forum's inspections have yet to finish, so that a backlog counts too. */
export async function positionNow(manager: EntityManager, forumId: string): Promise<string> {
  const [{ position }] = await manager.query<[{ position: string }]>(
    `SELECT coalesce(
       (SELECT min(position + 0) - 1 FROM ${TABLE} WHERE forum_id = $1 AND finished_at IS NULL),
       (SELECT max(position) FROM ${TABLE} WHERE forum_id = $1), 0) AS position`,
    [forumId],
  );
  return position;
}
