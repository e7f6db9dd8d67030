import { Button, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { graphql } from '../../api/graphql';
import { useApiMutation } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { Inline } from '../../components/forum-text';
import { notifyDone } from '../../components/notify';

const ResetMutation = graphql(`
  mutation ResetBreaker($conditional: String!) {
    resetBreaker(conditional: $conditional) {
      state
    }
  }
`);

export function ResetButton({ conditional }: { conditional: string }) {
  const [opened, { open, close }] = useDisclosure();
  const reset = useApiMutation(ResetMutation, {
    inline: true,
    onSuccess() {
      close();
      notifyDone('The breaker is reset, and the conditional acts in full again.');
    },
  });
  return (
    <>
      <Button variant="default" size="xs" onClick={open}>
        Reset…
      </Button>
      <ConfirmDialog
        opened={opened}
        title="Reset the breaker?"
        confirmLabel="Let it act again"
        danger
        mutation={reset}
        onConfirm={() => reset.mutate({ conditional })}
        onClose={close}
      >
        <Text size="sm">
          “<Inline>{conditional}</Inline>” will remove and ban again at once. Do this if it was right, as in a
          wave of spam. If it was wrong, edit it instead: publishing a change to it resets the breaker too.
        </Text>
        <Text size="sm">What it held stays in the queue.</Text>
      </ConfirmDialog>
    </>
  );
}
