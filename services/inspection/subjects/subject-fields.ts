import { requestLoader } from '../../../platform/async/batching';
import { nestedPages } from '../../../platform/database/pages';
import { mapPage, type PageArgs } from '../../../platform/graphql/connection';
import type { RequestContext } from '../../../platform/viewer';
import type { KnownContentType } from '../catalogue/catalogue';
import type { InspectionLog } from '../log/inspection-log';
import { inspectionOf } from '../log/inspection.types';
import type { Inspector } from '../pipeline/inspector';

interface Entity {
  id: string;
}

/** The resolvers of the fields that the inspection service adds to one content type's entities. */
export function subjectFields({ name, events }: KnownContentType, log: InspectionLog, inspector: Inspector) {
  const textEvents = events.filter(({ byDefault }) => byDefault).map((event) => event.name);

  // Without this, an entity edited a moment ago would still show its previous revision's status.
  const caughtUp = requestLoader(async (keys: readonly string[], { forumId }) => {
    await inspector.catchUp(forumId, name);
    return [...keys];
  });

  const statusOf = requestLoader(async (entityIds: readonly string[], viewer) => {
    const rows = await log
      .matching(viewer, { contentType: name, entityIds: [...entityIds] })
      .select('row.entity_id', 'id')
      .addSelect(
        `bool_or(row.status = 'COMPLETED' AND row.outline_id IS NOT NULL AND row.event = ANY(:textEvents))`,
        'inspected',
      )
      .addSelect(`bool_or(row.finished_at IS NOT NULL AND row.actions <> '[]')`, 'acted')
      .andWhere('row.revision > 0')
      .setParameters({ textEvents })
      .groupBy('row.entity_id, row.revision')
      .orderBy('row.revision')
      .getRawMany<Entity & { inspected: boolean; acted: boolean }>();
    const latest = new Map(rows.map((row) => [row.id, row]));
    return entityIds.map((id) => {
      if (latest.get(id)?.acted) return 'ACTIONS_TAKEN';
      return latest.get(id)?.inspected ? 'INSPECTED' : 'NOT_INSPECTED';
    });
  });

  const pageOf = nestedPages({
    repository: log.inspections,
    visible: (viewer) => log.matching(viewer, { contentType: name }),
    owner: 'entityId',
    order: 'position',
  });

  return {
    async inspectionStatus({ id }: Entity, _: never, context: RequestContext) {
      await caughtUp(context, name);
      return statusOf(context, id);
    },
    async inspections({ id }: Entity, args: PageArgs, context: RequestContext) {
      await caughtUp(context, name);
      return mapPage(await pageOf(context, id, args), inspectionOf);
    },
  };
}
