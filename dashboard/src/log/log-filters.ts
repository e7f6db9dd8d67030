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
const KINDS = {
  '': 'All but routine',
  all: 'Everything',
  posts: 'Posts only',
  acted: 'Actions taken',
  breaker: 'Held by a breaker',
  looped: 'Loop stopped',
};

export const LOG_FILTERS: Filter[] = [
  { name: 'q', label: 'Search text, names and ids', type: 'search', main: true },
  { name: 'only', label: 'Show', options: KINDS, main: true },
  { name: 'verdict', label: 'Verdict', options: VERDICTS, main: true },
  { name: 'conditional', label: 'Conditional', suggests: 'conditionals' },
  { name: 'action', label: 'Action', suggests: 'actions' },
  { name: 'type', label: 'Content type', suggests: 'types' },
  { name: 'event', label: 'Event', suggests: 'events' },
  { name: 'id', label: 'Id on the forum' },
  { name: 'member', label: 'Member id' },
  { name: 'board', label: 'Board' },
  { name: 'status', label: 'Progress', options: STATUSES },
  ...PERIOD_FILTERS,
];

export function logFilterOf(values: Partial<Record<string, string>>): SchemaType<'InspectionFilter'> {
  // Each post is also an event of its author's. Most lead to nothing, and would be half of the log.
  const asksForRoutine = values.only ?? values.event ?? values.type ?? values.id ?? values.member;
  return {
    routine: asksForRoutine ? undefined : false,
    search: values.q?.trim() || undefined,
    userId: values.member,
    acted: values.only === 'acted' || undefined,
    heldByBreaker: values.only === 'breaker' || undefined,
    looped: values.only === 'looped' || undefined,
    verdicts: listOf(chosen(VERDICTS, values.verdict)),
    statuses: listOf(chosen(STATUSES, values.status)),
    conditional: values.conditional,
    action: values.action,
    contentType: values.only === 'posts' ? 'post' : values.type,
    events: listOf(values.event),
    entityIds: listOf(values.id),
    boardIds: listOf(values.board),
    ...periodOf(values),
  };
}
