import { Badge, Text } from '@mantine/core';
import { graphql, type ResultOf } from '../api/graphql';
import { VerdictBadge } from '../components/badges';
import { excerptOf, sentence } from '../components/format';
import { Inline } from '../components/forum-text';
import { inspectionPath, nameOf } from '../components/links';
import { Dotted, LinkRow, Rows } from '../components/rows';
import { StatusIcon, statusOf } from '../components/status-icon';
import { eventLabel, textOf } from '../inspection/wording';

export const InspectionRowFragment = graphql(`
  fragment InspectionRow on Inspection {
    id
    status
    verdict
    monitored
    contentType
    entityId
    boardId
    event
    screening
    reinspection
    receivedAt
    matchedConditionals
    data
    actions {
      name
      state
    }
    subject {
      __typename
      ... on Post {
        author {
          id
          name
        }
      }
      ... on User {
        id
        name
      }
    }
  }
`);

export type InspectionRow = ResultOf<typeof InspectionRowFragment>;

export function memberOf({ subject }: InspectionRow) {
  if (subject?.__typename === 'Post') return subject.author;
  return subject?.__typename === 'User' ? subject : undefined;
}

/** The verdict, or why there is none. */
export function Outcome({ inspection: { status, verdict } }: { inspection: InspectionRow }) {
  if (status === 'FAILED')
    return (
      <Badge color="red" variant="outline">
        Failed
      </Badge>
    );
  return verdict ? (
    <VerdictBadge verdict={verdict} />
  ) : (
    <Badge color="gray" variant="outline">
      {sentence(status)}
    </Badge>
  );
}

function Row({ inspection }: { inspection: InspectionRow }) {
  const { id, data, boardId, entityId, matchedConditionals, reinspection, receivedAt, verdict, status } =
    inspection;
  const text = textOf(data);
  const member = memberOf(inspection);
  const who = member && <Inline>{nameOf(member)}</Inline>;
  return (
    <LinkRow
      href={inspectionPath(id)}
      icon={<StatusIcon status={statusOf(inspection)} />}
      // Most posts are allowed, so a badge for that would bury the others.
      badge={(verdict !== 'ALLOW' || status === 'FAILED') && <Outcome inspection={inspection} />}
      at={receivedAt}
      detail={
        <Dotted
          parts={[
            matchedConditionals.length > 0 && (
              <Text span inherit fw={600} c="var(--mantine-color-text)">
                <Inline>{matchedConditionals.join(', ')}</Inline>
              </Text>
            ),
            text && who,
            eventLabel(inspection) + (reinspection ? ', run again' : ''),
            boardId && <Inline>{boardId}</Inline>,
          ]}
        />
      }
    >
      {text ? <Inline>{excerptOf(text)}</Inline> : (who ?? <Inline>{entityId}</Inline>)}
    </LinkRow>
  );
}

export function InspectionRows({
  label = 'Inspections',
  inspections,
}: {
  label?: string;
  inspections: InspectionRow[];
}) {
  return (
    <Rows label={label}>
      {inspections.map((each) => (
        <Row key={each.id} inspection={each} />
      ))}
    </Rows>
  );
}
