import { type EntityManager, MoreThan, type Repository } from 'typeorm';
import { forumKey, indexBy } from '../collections';
import { insertRows } from '../database/insert-rows';
import { nestedPages } from '../database/pages';
import { byIdLoader, inForum, lockKeys } from '../database/queries';
import { rowsWith } from '../database/rows';
import { pipelined } from '../database/statements';
import { mapPage, type PageArgs } from '../graphql/connection';
import type { RequestContext, Viewer } from '../viewer';
import type { FactReport } from './protocol.types';
import { blankEntity, type ReportedEntity, type ReportedRevision } from './reported.entity';

export interface FactChange<Facts> {
  before: ReportedEntity<Facts>;
  after: ReportedEntity<Facts>;
}

interface FactOptions<Facts> {
  /** A change to any of these makes a new revision. Counters, which change with every post, should not. */
  revised: readonly (keyof Facts)[];
  /** The fact that decides which moderators see a revision. */
  boardFact?: keyof Facts;
  onRecord?(manager: EntityManager, changes: FactChange<Facts>[]): Promise<void>;
}

/** Keeps what a forum reports about entities. A fact left out stays as it was, and an older report never wins. */
export class FactStore<Facts extends object> {
  readonly load;
  private readonly revisionPages;

  constructor(
    private readonly entities: Repository<ReportedEntity<Facts>>,
    private readonly revisions: Repository<ReportedRevision<Facts>>,
    private readonly options: FactOptions<Facts>,
  ) {
    const { boardFact } = options;
    const visible = (viewer: Viewer) => {
      const query = inForum(revisions, viewer);
      if (!boardFact || !viewer.boardIds) return query;
      return query.andWhere('row.facts ->> :boardFact = ANY(:boardIds)', {
        boardFact,
        boardIds: viewer.boardIds,
      });
    };
    this.load = byIdLoader((viewer) => inForum(entities, viewer));
    this.revisionPages = nestedPages({ repository: revisions, visible, owner: 'entityId', order: 'number' });
  }

  async revisionsOf(context: RequestContext, id: string, args: PageArgs) {
    return mapPage(await this.revisionPages(context, id, args), ({ facts, ...revision }) => ({
      ...facts,
      ...revision,
    }));
  }

  /** By `forumKey`. */
  async find(keys: readonly (readonly [string, string])[], manager = this.entities.manager) {
    const rows = await rowsWith(manager, this.entities.target, 'id', keys);
    return indexBy(rows, ({ forumId, id }) => forumKey(forumId, id));
  }

  count(forumId: string): Promise<number> {
    return this.entities.countBy({ forumId });
  }

  async idsAfter(forumId: string, after: string, first: number): Promise<string[]> {
    const rows = await this.entities.find({
      select: { id: true },
      where: { forumId, id: MoreThan(after) },
      order: { id: 'ASC' },
      take: first,
    });
    return rows.map(({ id }) => id);
  }

  record(reports: readonly FactReport[]): Promise<unknown> {
    return pipelined(this.entities.manager.dataSource, async (manager) => {
      await lockKeys(
        manager,
        this.entities.metadata.tableName,
        reports.map(({ forumId, entityId }) => forumKey(forumId, entityId)),
      );
      return this.recordLocked(manager, reports);
    });
  }

  /** For a transaction that has locked the entities. Returns each entity's revision after its report. */
  async recordLocked(manager: EntityManager, reports: readonly FactReport[]): Promise<number[]> {
    const entities = await this.find(
      reports.map(({ forumId, entityId }) => [forumId, entityId]),
      manager,
    );
    const revisions: ReportedRevision<Facts>[] = [];
    const changes = reports.map((report) => {
      const key = forumKey(report.forumId, report.entityId);
      const before = entities.get(key) ?? blankEntity<Facts>(report.forumId, report.entityId);
      const { facts, reportedAt, changedAt } = before;
      const after = {
        ...before,
        facts: { ...facts },
        reportedAt: { ...reportedAt },
        changedAt: { ...changedAt },
      };
      entities.set(key, after);
      const revision = this.merge(after, report);
      if (revision) revisions.push(revision);
      return { before, after };
    });
    await insertRows(manager, this.entities.target, [...entities.values()], 'replace');
    await insertRows(manager, this.revisions.target, revisions);
    await this.options.onRecord?.(manager, changes);
    return changes.map(({ after }) => after.revision);
  }

  private merge(entity: ReportedEntity<Facts>, report: FactReport): ReportedRevision<Facts> | undefined {
    const receivedAt = new Date(report.receivedAt);
    const before = JSON.stringify(this.revisedFacts(entity));
    for (const [name, value] of Object.entries(report.facts) as [keyof Facts, Facts[keyof Facts]][]) {
      if (receivedAt.getTime() < (entity.reportedAt[name] ?? 0)) continue;
      if (JSON.stringify(entity.facts[name]) !== JSON.stringify(value))
        entity.changedAt[name] = receivedAt.getTime();
      entity.facts[name] = value;
      entity.reportedAt[name] = receivedAt.getTime();
    }
    const facts = this.revisedFacts(entity);
    if (entity.revision > 0 && JSON.stringify(facts) === before) return undefined;
    return { forumId: entity.forumId, entityId: entity.id, number: ++entity.revision, facts, receivedAt };
  }

  private revisedFacts({ facts }: ReportedEntity<Facts>): Partial<Facts> {
    return Object.fromEntries(this.options.revised.map((name) => [name, facts[name]])) as Partial<Facts>;
  }
}
