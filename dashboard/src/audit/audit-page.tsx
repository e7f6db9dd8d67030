import { BookText } from 'lucide-react';
import { usePages } from '../api/hooks';
import { request } from '../api/request';
import type { CsvColumns } from '../components/csv';
import { ExportButton } from '../components/export-button';
import {
  chosen,
  type Filter,
  FilterBar,
  PERIOD_FILTERS,
  periodOf,
  useFiltered,
} from '../components/filter-bar';
import { Page } from '../components/page';
import { Rows } from '../components/rows';
import { EmptyState, Loaded, LoadMore, NoMatches } from '../components/states';
import { useUrlState } from '../components/url-state';
import { type AuditEntry, AuditQuery, AuditRow } from './audit-row';

const DOERS = { '': 'Anyone', people: 'People', rules: 'Rules' };

/** Each value lists the actions that it stands for. */
const KINDS = {
  '': 'Anything',
  'decidePosts,submitPostEvent': 'Decisions on posts',
  'addPostNote,addUserNote': 'Notes',
  'user:warn,user:suspend,user:ban,user:moderatePosts,warn,suspend,ban,moderatePosts,liftSanction':
    'Warnings and sanctions',
  undo: 'Undoing',
  'publishRuleset,rollBackRuleset': 'Changes to the ruleset',
  'tripBreaker,resetBreaker': 'Breakers',
  'correctScore,resetLearning': 'Corrections and resets of models',
  configureProvider: 'Changes to providers',
  'resendDeliveries,dismissDeliveries': 'Resent and dismissed deliveries',
  'setEndpoint,removeEndpoint,rotateEndpointSecret,openFeed': 'Changes to endpoints',
};

const FILTERS: Filter[] = [
  { name: 'by', label: 'Done by', options: DOERS, main: true },
  { name: 'kind', label: 'What was done', options: KINDS, main: true },
  { name: 'member', label: 'Member id' },
  { name: 'conditional', label: 'Conditional', suggests: 'conditionals' },
  ...PERIOD_FILTERS,
  { name: 'actor', label: 'Account or token id' },
];

const COLUMNS: CsvColumns<AuditEntry> = {
  When: (entry) => entry.createdAt,
  Who: (entry) => entry.actor?.name,
  Conditionals: (entry) => entry.conditionals.join(', '),
  Action: (entry) => entry.action,
  Summary: (entry) => entry.summary,
  'Subject type': (entry) => entry.subjectType,
  Subject: (entry) => entry.subjectId,
  Member: (entry) => entry.userId,
  Board: (entry) => entry.boardId,
  Inspection: (entry) => entry.inspectionId,
  Details: (entry) => JSON.stringify(entry.details),
};

export function AuditPage() {
  const [values] = useUrlState();
  const [filtered, clearFilters] = useFiltered(FILTERS);
  const by = chosen(DOERS, values.by);
  const filter = {
    byPeople: by && by === 'people',
    actions: chosen(KINDS, values.kind)?.split(','),
    userId: values.member,
    actorId: values.actor,
    conditional: values.conditional,
    ...periodOf(values),
  };
  const pages = usePages(AuditQuery, { filter }, (data) => data.auditLog, { keepPrevious: true });

  return (
    <Page
      title="Audit log"
      description="What people and rules did. Nobody can change it."
      actions={
        <ExportButton
          name="audit"
          columns={COLUMNS}
          fetchPage={async (page, signal) =>
            (await request(AuditQuery, { filter, ...page }, signal)).auditLog
          }
        />
      }
    >
      <FilterBar filters={FILTERS} />
      <Loaded query={pages}>
        {(entries) => {
          if (entries.length > 0)
            return (
              <Rows label="Entries">
                {entries.map((entry) => (
                  <AuditRow key={entry.id} entry={entry} />
                ))}
              </Rows>
            );
          return filtered ? (
            <NoMatches onClear={clearFilters} />
          ) : (
            <EmptyState icon={BookText} title="Nothing has been done yet">
              Each decision, sanction and action of a rule will be listed here.
            </EmptyState>
          );
        }}
      </Loaded>
      <LoadMore pages={pages} />
    </Page>
  );
}
