import { Stack, Text, TextInput } from '@mantine/core';
import { useLocation } from 'wouter';
import { refresh } from '../../api/cache';
import { graphql } from '../../api/graphql';
import { useApiMutation } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { notifyDone } from '../../components/notify';
import type { DraftBacktest } from '../backtest/use-backtest';
import type { Draft } from '../draft/use-draft';
import { useKept } from '../draft/use-kept';
import { ProblemLine } from '../editor/problem-line';
import type { Check } from '../editor/use-problems';
import { RulesetChanges } from '../history/ruleset-changes';
import { type Ruleset, RulesetQuery, VersionsQuery } from '../operations';
import { BacktestNote } from './backtest-note';

const PROBLEMS_SHOWN = 5;

const PublishMutation = graphql(`
  mutation PublishRuleset($source: String!, $basedOn: Int!, $comment: String) {
    publishRuleset(source: $source, basedOn: $basedOn, comment: $comment) {
      version
    }
  }
`);

interface Props {
  draft: Draft;
  inForce: Ruleset;
  check: Check;
  backtest: DraftBacktest;
  onClose: () => void;
}

export function PublishDialog({ draft, inForce, check, backtest, onClose }: Props) {
  const [, navigate] = useLocation();
  const comment = useKept<string>('comment');
  const publish = useApiMutation(PublishMutation, {
    inline: true,
    onSuccess({ publishRuleset: { version } }) {
      draft.forget();
      backtest.forget();
      comment.keep(undefined);
      notifyDone(`Version ${version} is in force.`);
      navigate('/rules');
    },
  });
  // After a conflict, the new version in force puts the merge dialog in this one's place.
  const onError = () => void refresh(RulesetQuery, VersionsQuery);
  const variables = { source: draft.source, basedOn: draft.basedOn, comment: comment.value?.trim() || null };

  return (
    <ConfirmDialog
      opened
      size="xl"
      title={`Publish version ${inForce.version + 1}`}
      confirmLabel="Publish"
      disabled={check.hasErrors || !draft.isChanged}
      mutation={publish}
      onConfirm={() => publish.mutate(variables, { onError })}
      onClose={onClose}
    >
      <Text size="sm">
        {draft.isChanged
          ? `It applies from the next post on, and you can roll back to version ${inForce.version} at any time.`
          : `Version ${inForce.version}, which is in force, already says all that your draft does.`}
      </Text>
      <RulesetChanges before={inForce.source} after={draft.source} />
      {check.isCurrent && check.problems.length > 0 && (
        <Stack gap={4}>
          {check.problems.slice(0, PROBLEMS_SHOWN).map((problem, index) => (
            <ProblemLine key={index} problem={problem} />
          ))}
          {check.hasErrors && (
            <Text size="sm" fw={600}>
              Fix the draft’s errors, then publish.
            </Text>
          )}
        </Stack>
      )}
      {draft.isChanged && <BacktestNote backtest={backtest} onLeave={onClose} />}
      <TextInput
        data-autofocus
        label="What changed, and why"
        description="Shown in the history, to admins and moderators."
        maxLength={500}
        value={comment.value ?? ''}
        onChange={({ currentTarget }) => comment.keep(currentTarget.value)}
      />
    </ConfirmDialog>
  );
}
