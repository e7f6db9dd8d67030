import { Alert, Button, Group } from '@mantine/core';
import { FileQuestion } from 'lucide-react';
import { Link } from 'wouter';
import { useApiQuery } from '../api/hooks';
import { refresher } from '../api/live';
import { useViewer } from '../api/viewer';
import { Inline } from '../components/forum-text';
import { postPath } from '../components/links';
import { Columns, Page, Section } from '../components/page';
import { RelativeTime } from '../components/relative-time';
import { EmptyState, Loaded } from '../components/states';
import { StatusIcon } from '../components/status-icon';
import { TraceTree } from '../components/trace-tree';
import { DecisionBar, Notice } from '../deciding/decision-bar';
import { PostDecision } from '../deciding/post-decision';
import { type Decidable, useReading } from '../deciding/use-reading';
import { DeliveriesSection } from '../deliveries/deliveries-section';
import { Outcome } from '../log/inspection-rows';
import { useEntityChanges } from '../posts/post-query';
import { EditSection, PostText } from '../posts/post-text';
import classes from '../posts/post.module.css';
import { ScoresSection } from '../scores/scores-section';
import { ScoresQuery } from '../scores/use-scores';
import { UndoButton } from '../undo/undo-button';
import { ActionList } from './action-list';
import { AssessmentList } from './assessment-list';
import { BreakerNote } from './breaker-note';
import { ChainSection } from './chain-section';
import { IncompleteNote } from './incomplete-note';
import { InspectionFacts } from './inspection-facts';
import { type Inspection, InspectionQuery } from './inspection-query';
import { RunAgainButton } from './run-again-button';
import { eventLabel, textOf } from './wording';

/** Nothing announces that a provider was asked again in vain, or given up on. */
const WHILE_AWAITING_MS = 5000;

const refreshInspection = refresher(InspectionQuery, ScoresQuery);

/** The page shows the text that was inspected, so it can decide only while the post still has that text. */
function Deciding({ post, revision }: { post: Decidable; revision: number }) {
  const reading = useReading(post);
  if (post.revision === revision) return <PostDecision reading={reading} />;
  return (
    <DecisionBar>
      <Notice
        action={
          <Button component={Link} href={postPath(post.id)} size="xs" variant="default">
            Open the post
          </Button>
        }
      >
        <b>This is not the text that the post has now.</b> Read that to decide on it.
      </Notice>
    </DecisionBar>
  );
}

function Explanation({ inspection }: { inspection: Inspection }) {
  const {
    id,
    trace,
    actionEntries: actions,
    assessments,
    error,
    loop,
    monitored,
    causeId,
    followUpIds,
  } = inspection;
  const [text, before] = [textOf(inspection.data), textOf(inspection.previousData)];
  const undoAll = actions.filter(({ undoable }) => undoable).length > 1 && <UndoButton inspectionId={id} />;
  return (
    <Columns
      side={
        <>
          <Section title="Details">
            <InspectionFacts inspection={inspection} />
          </Section>
          {assessments.length > 0 && (
            <Section title="Assessments">
              <AssessmentList assessments={assessments} />
            </Section>
          )}
        </>
      }
    >
      {error && (
        <Alert color="red" p="xs">
          <Inline>{error}</Inline>
        </Alert>
      )}
      {loop.length > 0 && (
        <Alert color="yellow" p="xs">
          These kept setting each other off, and were stopped here: <Inline>{loop.join(', ')}</Inline>.
        </Alert>
      )}
      <BreakerNote conditionals={inspection.heldByBreaker} />
      <IncompleteNote inspection={inspection} />
      {text && <PostText text={text} trace={trace} />}
      {text && before && <EditSection title="The edit" before={before} after={text} />}
      {actions.length > 0 && (
        <Section title="Actions" aside={undoAll}>
          <ActionList inspectionId={id} actions={actions} />
        </Section>
      )}
      <DeliveriesSection of={{ inspection: id }} />
      <Section title="Conditionals">
        {monitored === false ? (
          'None ran, because the board or the author’s groups are not monitored.'
        ) : (
          <TraceTree trace={trace} />
        )}
      </Section>
      <ScoresSection inspectionId={id} />
      <ChainSection title="What caused it" ids={causeId ? [causeId] : []} />
      <ChainSection title="What followed from it" ids={followUpIds} />
    </Columns>
  );
}

function Summary({ inspection }: { inspection: Inspection }) {
  const { completesId, finishedAt, receivedAt } = inspection;
  return (
    <Group gap="2 12">
      <Outcome inspection={inspection} />
      <StatusIcon status={inspection.outcome} labelled />
      <span>
        <Inline>{eventLabel(inspection)}</Inline>,{' '}
        <RelativeTime at={(completesId && finishedAt) ?? receivedAt} />
      </span>
    </Group>
  );
}

export function InspectionPage({ id }: { id: string }) {
  const { boardIds } = useViewer();
  const query = useApiQuery(
    InspectionQuery,
    { id },
    {
      gcTime: 0,
      refetchInterval: ({ state }) => (state.data?.inspection?.retryAt ? WHILE_AWAITING_MS : false),
    },
  );
  const inspection = query.data?.inspection;
  useEntityChanges(
    inspection ? { type: inspection.contentType, id: inspection.entityId } : undefined,
    refreshInspection,
  );
  const post = inspection?.post?.__typename === 'Post' ? inspection.post : undefined;
  const member = inspection?.contentType === 'user' && !boardIds ? inspection.user : undefined;

  return (
    <div className={classes.tall}>
      <Page
        title="Inspection"
        description={inspection && <Summary inspection={inspection} />}
        actions={
          post ? (
            <RunAgainButton type="post" id={post.id} />
          ) : (
            member && <RunAgainButton type="user" id={member.id} />
          )
        }
      >
        <Loaded query={query}>
          {() =>
            inspection ? (
              <Explanation inspection={inspection} />
            ) : (
              <EmptyState icon={FileQuestion} title="There is no such inspection">
                It may be older than the log keeps, or be in a board that you do not moderate.
              </EmptyState>
            )
          }
        </Loaded>
      </Page>
      {inspection && post && <Deciding post={post} revision={inspection.revision} />}
    </div>
  );
}
