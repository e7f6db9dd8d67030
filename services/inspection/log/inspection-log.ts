import type { Repository, SelectQueryBuilder } from 'typeorm';
import { readPage } from '../../../platform/database/pages';
import { byIdLoader, inBoards, isUuid } from '../../../platform/database/queries';
import { mapPage, type Page, type PageArgs } from '../../../platform/graphql/connection';
import type { RequestContext, Viewer } from '../../../platform/viewer';
import type { InspectionRow } from './inspection.entity';
import { type Inspection, type InspectionFilter, inspectionOf } from './inspection.types';

const CONDITIONS: Record<keyof InspectionFilter, string> = {
  contentType: 'row.content_type = :contentType',
  entityIds: 'row.entity_id = ANY(:entityIds)',
  boardIds: 'row.board_id = ANY(:boardIds)',
  statuses: 'row.status = ANY(:statuses)',
  verdicts: 'row.verdict = ANY(:verdicts)',
  events: 'row.event = ANY(:events)',
  conditional: ':conditional = ANY(row.matched)',
  action: `row.actions @> jsonb_build_array(jsonb_build_object('name', CAST(:action AS text)))`,
  looped: `(row.loop <> '{}') = :looped`,
  since: 'row.received_at >= :since',
  until: 'row.received_at < :until',
};

/** Reads inspections as a viewer may see them. */
export class InspectionLog {
  private readonly byId = byIdLoader((viewer) => this.matching(viewer, {}));

  constructor(readonly inspections: Repository<InspectionRow>) {}

  matching(viewer: Viewer, filter: InspectionFilter): SelectQueryBuilder<InspectionRow> {
    const query = inBoards(this.inspections, viewer);
    for (const [name, condition] of Object.entries(CONDITIONS)) {
      const value = filter[name as keyof InspectionFilter];
      if (value !== undefined && value !== null) query.andWhere(condition, { [name]: value });
    }
    return query;
  }

  async load(context: RequestContext, id: string): Promise<Inspection | null> {
    const row = isUuid(id) ? await this.byId(context, id) : null;
    return row && inspectionOf(row);
  }

  async page(viewer: Viewer, filter: InspectionFilter, args: PageArgs): Promise<Page<Inspection>> {
    return mapPage(await readPage(this.matching(viewer, filter), 'position', args), inspectionOf);
  }
}
