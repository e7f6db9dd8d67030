import type { Repository } from 'typeorm';
import { forumKey, indexBy } from '../collections';
import { nestedPages } from '../database/pages';
import { byIdLoader, inForum, insertRows, lockKeys, whereForumKeys } from '../database/queries';
import { mapPage, type PageArgs } from '../graphql/connection';
import type { RequestContext, Viewer } from '../viewer';
import type { FactReport } from './protocol.types';
import { blankEntity, type ReportedEntity, type ReportedRevision } from './reported.entity';

interface FactOptions<Facts> {
  /** A change to any of these makes a new revision. Counters, which change with every post, should not. */
  revised: readonly (keyof Facts)[];
  /** The fact that decides which moderators see a revision. */
  boardFact?: keyof Facts;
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
    const rows = await whereForumKeys(
      manager.createQueryBuilder(this.entities.target, 'row'),
      'id',
      keys,
    ).getMany();
    return indexBy(rows, ({ forumId, id }) => forumKey(forumId, id));
  }

  record(reports: readonly FactReport[]): Promise<void> {
    return this.entities.manager.transaction(async (manager) => {
      const keys = reports.map(({ forumId, entityId }) => [forumId, entityId] as const);
      await lockKeys(
        manager,
        this.entities.metadata.tableName,
        keys.map((key) => forumKey(...key)),
      );
      const entities = await this.find(keys, manager);

      const revisions = reports.flatMap((report) => {
        const key = forumKey(report.forumId, report.entityId);
        const entity = entities.get(key) ?? blankEntity<Facts>(report.forumId, report.entityId);
        entities.set(key, entity);
        return this.merge(entity, report) ?? [];
      });
      await insertRows(manager, this.entities.target, [...entities.values()], 'replace');
      await insertRows(manager, this.revisions.target, revisions);
    });
  }

  private merge(entity: ReportedEntity<Facts>, report: FactReport): ReportedRevision<Facts> | undefined {
    const receivedAt = new Date(report.receivedAt);
    const before = JSON.stringify(this.revisedFacts(entity));
    for (const [name, value] of Object.entries(report.facts) as [keyof Facts, Facts[keyof Facts]][]) {
      if (receivedAt.getTime() < (entity.reportedAt[name] ?? 0)) continue;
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
