import { Badge, Text } from '@mantine/core';
import { graphql, type ResultOf } from '../api/graphql';
import { VerdictBadge } from '../components/badges';
import { excerptOf, sentence } from '../components/format';
import { Inline } from '../components/forum-text';
import { inspectionPath, nameOf } from '../components/links';
import { Dotted, LinkRow, Rows } from '../components/rows';
import { StatusIcon } from '../components/status-icon';
import { CompletionFragment, lackOf } from '../inspection/incomplete-note';
import { eventLabel, textOf } from '../inspection/wording';

export const InspectionRowFragment = graphql(
  `
    fragment InspectionRow on Inspection {
      ...Completion
      status
      verdict
      outcome
      decision
      actor {
        name
      }
      criteriaGained
      criteriaLost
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
      user {
        id
        name
      }
    }
  `,
  [CompletionFragment],
);

export type InspectionRow = ResultOf<typeof InspectionRowFragment>;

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

/** The conditionals worth naming. A criterion matches at every event, but counts only when gained or lost. */
function namesOf({
  data,
  matchedConditionals,
  criteriaGained,
  criteriaLost,
  actions,
}: InspectionRow): string {
  const changes = [
    ...criteriaGained.map((name) => `Gained ${name}`),
    ...criteriaLost.map((name) => `Lost ${name}`),
  ];
  if (changes.length > 0) return changes.join(', ');
  return data || actions.length > 0 ? matchedConditionals.join(', ') : '';
}

function Row({ inspection }: { inspection: InspectionRow }) {
  const { id, data, boardId, entityId, receivedAt, verdict, status, outcome } = inspection;
  const text = textOf(data);
  const member = inspection.user;
  const who = <Inline>{member ? nameOf(member) : entityId}</Inline>;
  const names = namesOf(inspection);
  const lack = lackOf(inspection);
  return (
    <LinkRow
      href={inspectionPath(id)}
      icon={<StatusIcon status={outcome} />}
      // Most posts are allowed, so a badge for that would bury the others.
      badge={(verdict !== 'ALLOW' || status === 'FAILED') && <Outcome inspection={inspection} />}
      at={receivedAt}
      detail={
        <Dotted
          parts={[
            names && (
              <Text span inherit fw={600} c="var(--mantine-color-text)">
                <Inline>{names}</Inline>
              </Text>
            ),
            lack && (
              <Text span inherit c={inspection.retryAt ? 'var(--mantine-color-yellow-text)' : undefined}>
                {lack}
              </Text>
            ),
            <Inline>{eventLabel(inspection)}</Inline>,
            text && who,
            boardId && <Inline>{boardId}</Inline>,
          ]}
        />
      }
    >
      {text ? (
        excerptOf(text)
      ) : (
        <Text span inherit c="dimmed">
          About {who}
        </Text>
      )}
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
