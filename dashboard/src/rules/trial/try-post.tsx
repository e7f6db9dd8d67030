import { Alert, Button, Group, Paper, Stack, Text } from '@mantine/core';
import { useForm } from '@mantine/form';
import { graphql, type ResultOf } from '../../api/graphql';
import { useApiMutation } from '../../api/hooks';
import { VerdictBadge } from '../../components/badges';
import { submitOnCtrlEnter } from '../../components/confirm-dialog';
import { Inline, MarkedText, Marks } from '../../components/forum-text';
import { InlineError } from '../../components/states';
import { matchedSpans, TraceFragment } from '../../components/trace';
import { TraceTree } from '../../components/trace-tree';
import { useKept } from '../draft/use-kept';
import { actionWords, capitalised, listed } from '../language/wording';
import { BLANK_SAMPLE, inputsOf, type Sample } from './sample';
import { SampleFields } from './sample-fields';

const TryQuery = graphql(
  `
    query TryPost($input: PostInput!, $previous: PostInput, $ruleset: String!) {
      tryPost(input: $input, previous: $previous, ruleset: $ruleset) {
        verdict
        monitored
        actions
        messages
        trace {
          ...Trace
        }
      }
    }
  `,
  [TraceFragment],
);

interface OutcomeProps {
  trial: ResultOf<typeof TryQuery>['tryPost'];
  post: { content: string; title?: string | null };
}

function Outcome({ trial: { verdict, monitored, actions, messages, trace }, post }: OutcomeProps) {
  const inShadow = trace.some(({ mode, result }) => mode === 'SHADOW' && result === 'TRUE');
  return (
    <>
      <Group gap="xs" wrap="nowrap" role="status">
        <VerdictBadge verdict={verdict} />
        <Text size="sm">
          {actions.length > 0
            ? `${capitalised(listed(actions.map(actionWords)))}.`
            : 'Nothing would be done.'}
          {!monitored && ' Its board or its author’s groups are not inspected.'}
          {inShadow && ' A conditional in shadow matched, and would act if it were live.'}
        </Text>
      </Group>
      {messages.map((message, index) => (
        <Text key={index} size="sm">
          The author is told: <Inline>{message}</Inline>
        </Text>
      ))}
      <Paper withBorder p="xs">
        {post.title && (
          <Text size="sm" fw={600} dir="auto">
            <Marks text={post.title} spans={matchedSpans(trace, 'title')} />
          </Text>
        )}
        <MarkedText text={post.content} spans={matchedSpans(trace, 'content')} />
      </Paper>
      <TraceTree trace={trace} />
    </>
  );
}

export function TryPost({ source, hasErrors }: { source: string; hasErrors: boolean }) {
  const kept = useKept<Sample>('sample');
  const form = useForm({ initialValues: { ...BLANK_SAMPLE, ...kept.value }, onValuesChange: kept.keep });
  const { mutate, data, variables, error, isPending } = useApiMutation(TryQuery, {
    inline: true,
    refreshes: [],
  });
  return (
    <Stack gap="md">
      <form
        onKeyDown={submitOnCtrlEnter}
        onSubmit={form.onSubmit((sample) => mutate({ ...inputsOf(sample), ruleset: source }))}
      >
        <Stack gap="xs">
          <SampleFields form={form} />
          <Group gap="sm" wrap="nowrap">
            <Button type="submit" variant="light" flex="none" loading={isPending} disabled={hasErrors}>
              Try it
            </Button>
            <Text size="xs" c="dimmed">
              {hasErrors ? 'Fix the draft’s errors first.' : 'Nothing is stored, and nothing is done.'}
            </Text>
          </Group>
          <InlineError error={error} />
        </Stack>
      </form>
      {data && (
        <Stack gap="xs" component="section" aria-label="What the draft makes of it">
          {variables.ruleset !== source && (
            <Alert color="yellow" p="xs" role="status">
              The draft has changed since this was tried.
            </Alert>
          )}
          <Outcome trial={data.tryPost} post={variables.input} />
        </Stack>
      )}
    </Stack>
  );
}
