import { Text } from '@mantine/core';
import { useApiMutation } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { notifyDone } from '../../components/notify';
import { THE_FORUM } from '../../deliveries/operations';
import { titleOf } from './kinds';
import { type Endpoint, RemoveEndpoint, RotateEndpointSecret, type Saved } from './operations';

interface Props {
  endpoint: Endpoint;
  onClose: () => void;
}

export function RotateDialog({
  endpoint: { name },
  onSaved,
  onClose,
}: Props & { onSaved: (saved: Saved) => void }) {
  const rotate = useApiMutation(RotateEndpointSecret, {
    inline: true,
    onSuccess({ rotateEndpointSecret }) {
      onClose();
      onSaved(rotateEndpointSecret);
    },
  });
  return (
    <ConfirmDialog
      opened
      title={`Rotate the secret of ${titleOf(name)}?`}
      confirmLabel="Rotate"
      mutation={rotate}
      onConfirm={() => rotate.mutate({ name })}
      onClose={onClose}
    >
      <Text size="sm">
        It gets a new secret. The present one holds for one more day, so give the other side the new one by
        then.
      </Text>
    </ConfirmDialog>
  );
}

export function RemoveDialog({ endpoint: { name, kind }, onClose }: Props) {
  const remove = useApiMutation(RemoveEndpoint, {
    inline: true,
    onSuccess() {
      onClose();
      notifyDone(`Removed ${titleOf(name)}.`);
    },
  });
  return (
    <ConfirmDialog
      opened
      danger
      title={`Remove ${titleOf(name)}?`}
      confirmLabel="Remove"
      mutation={remove}
      onConfirm={() => remove.mutate({ name })}
      onClose={onClose}
    >
      <Text size="sm">
        Its pending deliveries fail, and can be resent if it is added again.{' '}
        {name === THE_FORUM
          ? 'What Beadle decides in between is never sent to the forum.'
          : 'So do those of rules that go on naming it.'}
        {kind === 'DISCOURSE' && ' Its payload URL stops working, so Beadle hears of no more posts.'}
        {kind === 'FEED' && ' The forum can open the feed again for as long as it has its token.'}
      </Text>
    </ConfirmDialog>
  );
}
