import { Button, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { History } from 'lucide-react';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { refresh } from '../../api/cache';
import { graphql } from '../../api/graphql';
import { useApiMutation } from '../../api/hooks';
import { hasCode } from '../../api/request';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { notifyDone } from '../../components/notify';
import { type Ruleset, RulesetQuery, VersionsQuery } from '../operations';
import { RulesetChanges } from './ruleset-changes';

const RollBackMutation = graphql(`
  mutation RollBackRuleset($version: Int!, $basedOn: Int!, $comment: String) {
    rollBackRuleset(version: $version, basedOn: $basedOn, comment: $comment) {
      version
    }
  }
`);

export function RollBackButton({ to, inForce }: { to: Ruleset; inForce: Ruleset }) {
  const [, navigate] = useLocation();
  // The version in force when the dialog opened. A later one must be refused once, not passed over unseen.
  const [seen, setSeen] = useState<number>();
  const close = () => setSeen(undefined);
  const [comment, setComment] = useInputState('');
  const rollBack = useApiMutation(RollBackMutation, {
    inline: true,
    onSuccess({ rollBackRuleset: { version } }) {
      notifyDone(`Version ${to.version} is back in force, as version ${version}.`);
      close();
      navigate(`/rules/history?version=${version}`);
    },
  });
  function confirm() {
    const basedOn = hasCode(rollBack.error, 'CONFLICT') ? inForce.version : (seen ?? inForce.version);
    const onError = () => void refresh(RulesetQuery, VersionsQuery);
    rollBack.mutate({ version: to.version, basedOn, comment: comment.trim() || null }, { onError });
  }
  function open() {
    rollBack.reset();
    setSeen(inForce.version);
  }
  return (
    <>
      <Button variant="default" size="xs" leftSection={<History size={14} />} onClick={open}>
        Roll back to this version
      </Button>
      <ConfirmDialog
        opened={seen !== undefined}
        size="xl"
        title={`Roll back to version ${to.version}`}
        confirmLabel="Roll back"
        mutation={rollBack}
        onConfirm={confirm}
        onClose={close}
      >
        <Text size="sm">
          It is published again as version {inForce.version + 1}, so the history stays whole. What later
          versions did to posts and members stays too: undo that from each conditional’s page.
        </Text>
        <RulesetChanges before={inForce.source} after={to.source} />
        <TextInput data-autofocus label="Why" maxLength={500} value={comment} onChange={setComment} />
      </ConfirmDialog>
    </>
  );
}
