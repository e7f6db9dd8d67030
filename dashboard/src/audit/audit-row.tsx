import { Text } from '@mantine/core';
import { Link } from 'wouter';
import { graphql, type ResultOf } from '../api/graphql';
import { formatMoment, formatValue, sentence } from '../components/format';
import { Inline } from '../components/forum-text';
import { inspectionPath, MemberLink, postPath } from '../components/links';
import { Dotted, Entry } from '../components/rows';
import { deedOf } from '../inspection/wording';

export const AuditQuery = graphql(`
  query Audit($filter: AuditFilter, $first: Int = 50, $after: String) {
    auditLog(filter: $filter, first: $first, after: $after) {
      nodes {
        id
        createdAt
        action
        summary
        details
        conditionals
        boardId
        subjectType
        subjectId
        userId
        inspectionId
        actor {
          id
          name
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export type AuditEntry = ResultOf<typeof AuditQuery>['auditLog']['nodes'][number];

/** The summary says these already. */
const TOLD = ['decision', 'revision', 'version', 'attribute', 'value', 'provider', 'deliveryId'];

export function AuditRow({ entry }: { entry: AuditEntry }) {
  const {
    createdAt,
    actor,
    summary,
    details,
    conditionals,
    boardId,
    subjectType,
    subjectId,
    userId,
    inspectionId,
  } = entry;
  const rules = conditionals.join(', ');
  const who = actor ? { actor: actor.id } : { conditional: conditionals[0] ?? '' };
  const told = Object.entries(details ?? {}).filter(
    ([name, value]) => value !== null && !TOLD.includes(name),
  );
  return (
    <Entry
      end={
        <Text component="time" dateTime={createdAt} size="xs" c="dimmed" ta="end" maw="30%">
          {formatMoment(createdAt)}
        </Text>
      }
      detail={
        <Dotted
          parts={[
            subjectType === 'post' && subjectId && (
              <Link href={postPath(subjectId)}>
                Post <Inline>{subjectId}</Inline>
              </Link>
            ),
            userId && <MemberLink member={{ id: userId }} />,
            inspectionId && <Link href={inspectionPath(inspectionId)}>Inspection</Link>,
            boardId && <Inline>{boardId}</Inline>,
            actor && rules && <Inline>{rules}</Inline>,
            ...told.map(([name, value]) => (
              <>
                {sentence(name)}: <bdi>{formatValue(value)}</bdi>
              </>
            )),
          ]}
        />
      }
    >
      <Text
        component={Link}
        href={`/audit?${new URLSearchParams(Object.entries(who))}`}
        inherit
        fw={600}
        c="var(--mantine-color-text)"
        title="Show only these entries"
      >
        {!actor && rules && (
          <Text span inherit fw={400} c="dimmed">
            Rule{' '}
          </Text>
        )}
        <Inline>{actor?.name ?? (rules || 'Beadle')}</Inline>
      </Text>
      {' · '}
      <Inline>
        {(summary.startsWith('Applied ') && deedOf(entry.action)) || summary.replace(/\.$/, '')}
      </Inline>
    </Entry>
  );
}
