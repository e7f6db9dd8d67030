import type { SchemaType } from '../api/graphql';
import { chosen, type Filter, listOf, PERIOD_FILTERS, periodOf } from '../components/filter-bar';

const VERDICTS = { '': 'Any verdict', ALLOW: 'Allow', HOLD: 'Hold', REMOVE: 'Remove', BLOCK: 'Block' };
const STATUSES = {
  '': 'Any',
  COMPLETED: 'Completed',
  PENDING: 'Pending',
  RUNNING: 'Running',
  FAILED: 'Failed',
};

export const LOG_FILTERS: Filter[] = [
  { name: 'q', label: 'Search the log', type: 'search', main: true },
  { name: 'verdict', label: 'Verdict', options: VERDICTS, main: true },
  { name: 'conditional', label: 'Conditional that matched' },
  { name: 'action', label: 'Action' },
  { name: 'type', label: 'Content type' },
  { name: 'event', label: 'Event' },
  { name: 'id', label: 'Id on the forum' },
  { name: 'board', label: 'Board' },
  { name: 'status', label: 'Progress', options: STATUSES },
  ...PERIOD_FILTERS,
];

export function logFilterOf(values: Partial<Record<string, string>>): SchemaType<'InspectionFilter'> {
  return {
    verdicts: listOf(chosen(VERDICTS, values.verdict)),
    statuses: listOf(chosen(STATUSES, values.status)),
    conditional: values.conditional,
    action: values.action,
    contentType: values.type,
    events: listOf(values.event),
    entityIds: listOf(values.id),
    boardIds: listOf(values.board),
    ...periodOf(values),
  };
}
