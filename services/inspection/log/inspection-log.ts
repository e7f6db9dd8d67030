import type { Repository, SelectQueryBuilder } from 'typeorm';
import { readPage } from '../../../platform/database/pages';
import { byIdLoader, inBoards, isUuid, narrow } from '../../../platform/database/queries';
import { mapPage, type Page, type PageArgs } from '../../../platform/graphql/connection';
import { checkId } from '../../../platform/limits';
import type { RequestContext, Viewer } from '../../../platform/viewer';
import { Verdict } from '../judging/judgement.types';
import type { InspectionRow } from './inspection.entity';
import type { InspectionFilter } from './inspection.filter';
import { type Inspection, inspectionOf } from './inspection.types';
import { fewWithText, hasText } from './search';

const ACTED = `row.actions <> '[]'`;

const CONDITIONS: Record<Exclude<keyof InspectionFilter, 'conditional' | 'search'>, string> = {
  contentType: 'row.content_type = :contentType',
  entityIds: 'row.entity_id = ANY(:entityIds)',
  userId: 'row.user_id = :userId',
  boardIds: 'row.board_id = ANY(:boardIds)',
  statuses: 'row.status = ANY(:statuses)',
  verdicts: 'row.verdict = ANY(:verdicts)',
  events: 'row.event = ANY(:events)',
  action: `${ACTED} AND row.actions @> jsonb_build_array(jsonb_build_object('name', CAST(:action AS text)))`,
  acted: `(${ACTED}) = :acted`,
  routine: `(NOT ${ACTED} AND row.steps = '[]' AND row.error IS NULL AND row.submission ? 'cause' AND NOT row.submission ? 'actor') = :routine`,
  screening: '(row.revision = 0) = :screening',
  looped: `(row.loop <> '{}') = :looped`,
  heldByBreaker: `(${ACTED} AND row.held_by_breaker <> '{}') = :heldByBreaker`,
  // Whatever had finished well before then was logged earlier, which tells the scan where to stop.
  since: `row.received_at >= :since AND row.position > coalesce((
    SELECT position FROM beadle_inspection.inspection
    WHERE forum_id = :forumId AND finished_at < CAST(:since AS timestamptz) - interval '1 hour'
    ORDER BY finished_at DESC LIMIT 1), 0)`,
  until: 'row.received_at < :until',
};

/** Reads inspections as a viewer may see them. */
export class InspectionLog {
  private readonly byId = byIdLoader((viewer) => this.matching(viewer, {}));

  constructor(readonly inspections: Repository<InspectionRow>) {}

  matching(viewer: Viewer, filter: InspectionFilter): SelectQueryBuilder<InspectionRow> {
    const { conditional, verdicts } = filter;
    const query = narrow(inBoards(this.inspections, viewer), CONDITIONS, filter);
    // It follows from the verdicts, and lets them use the index of inspections that acted.
    if (verdicts?.includes(Verdict.ALLOW) === false) query.andWhere(ACTED);
    if (typeof conditional === 'string') {
      query.andWhere(
        'row.position IN (SELECT position FROM beadle_inspection.hit WHERE forum_id = :forumId AND conditional = :conditional)',
        { conditional },
      );
    }
    const search = searchOf(filter);
    return search ? query.andWhere(hasText(search), { search }) : query;
  }

  async load(context: RequestContext, id: string): Promise<Inspection | null> {
    const row = isUuid(id) ? await this.byId(context, id) : null;
    return row && inspectionOf(row);
  }

  async page(viewer: Viewer, filter: InspectionFilter, args: PageArgs): Promise<Page<Inspection>> {
    const search = searchOf(filter);
    const positions = search && (await fewWithText(this.inspections.manager, viewer.forumId, search));
    const query = positions
      ? this.matching(viewer, { ...filter, search: null }).andWhere('row.position = ANY(:positions)', {
          positions,
        })
      : this.matching(viewer, filter);
    return mapPage(await readPage(query, 'position', args), inspectionOf);
  }
}

function searchOf({ search }: InspectionFilter): string | undefined {
  checkId('search', search?.trim() || null);
  return search?.trim() || undefined;
}
