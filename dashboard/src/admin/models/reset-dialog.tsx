import { Radio, Stack, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useState } from 'react';
import { graphql } from '../../api/graphql';
import { useApiMutation } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { momentOf } from '../../components/format';
import { notifyDone } from '../../components/notify';

const ResetLearning = graphql(`
  mutation ResetLearning($attributes: [String!], $since: DateTime) {
    resetLearning(attributes: $attributes, since: $since) {
      attribute
    }
  }
`);

/** For one model, or without an attribute for all. */
export function ResetDialog({ attribute, onClose }: { attribute?: string; onClose: () => void }) {
  const [extent, setExtent] = useState('everything');
  const [typed, setTyped] = useInputState('');
  const reset = useApiMutation(ResetLearning, {
    inline: true,
    onSuccess() {
      notifyDone('The lessons are forgotten.');
      onClose();
    },
  });
  const since = extent === 'since' ? momentOf(typed) : null;
  return (
    <ConfirmDialog
      opened
      danger
      title={`Reset ${attribute ?? 'every local model'}?`}
      confirmLabel="Forget the lessons"
      disabled={since === undefined}
      mutation={reset}
      onConfirm={() => reset.mutate({ attributes: attribute ? [attribute] : null, since })}
      onClose={onClose}
    >
      <Text size="sm">
        The lessons, corrections included, cannot be brought back. Decisions on posts stand.
      </Text>
      <Radio.Group label="What to forget" value={extent} onChange={setExtent}>
        <Stack gap="xs" mt={6}>
          <Radio value="everything" label="Everything learned from this forum" />
          <Radio value="since" label="Only what was taught since a moment" />
        </Stack>
      </Radio.Group>
      {extent === 'since' && (
        <TextInput
          type="datetime-local"
          label="From"
          description="In your own time zone."
          value={typed}
          onChange={setTyped}
        />
      )}
    </ConfirmDialog>
  );
}
