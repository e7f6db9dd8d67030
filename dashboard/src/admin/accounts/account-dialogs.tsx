import { Alert, Text } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useState } from 'react';
import { useApiMutation } from '../../api/hooks';
import { useViewer } from '../../api/viewer';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { EmailInput } from '../../sign-in/email-input';
import { type Rights, RightsFields } from '../rights';
import type { Secret } from '../secret-dialog';
import { type Account, DisableAccount, InviteAccount, linkSecret, SetAccountRights } from './operations';

interface InviteDialogProps {
  forum: string | undefined;
  onLink: (link: Secret) => void;
  onClose: () => void;
}

export function InviteDialog({ forum, onLink, onClose }: InviteDialogProps) {
  const [email, setEmail] = useInputState('');
  const [rights, setRights] = useState<Rights>({ role: 'MODERATOR', boardIds: null });
  const invite = useApiMutation(InviteAccount, {
    inline: true,
    onSuccess({ inviteAccount }) {
      onClose();
      onLink(linkSecret(inviteAccount));
    },
  });
  return (
    <ConfirmDialog
      opened
      title={forum ? `Invite someone to “${forum}”` : 'Invite someone'}
      confirmLabel="Make their link"
      mutation={invite}
      onConfirm={() => invite.mutate({ input: { email, forum, ...rights } })}
      onClose={onClose}
    >
      <EmailInput
        description="They will sign in with it."
        autoComplete="off"
        data-autofocus
        value={email}
        onChange={setEmail}
      />
      <RightsFields value={rights} onChange={setRights} />
    </ConfirmDialog>
  );
}

interface AccountDialogProps {
  account: Account;
  onClose: () => void;
}

export function RightsDialog({ account, onClose }: AccountDialogProps) {
  const { id, name, role, boardIds, operator } = account;
  const own = useViewer().account?.id === id;
  const [rights, setRights] = useState<Rights>({ role, boardIds });
  const change = useApiMutation(SetAccountRights, { inline: true, onSuccess: onClose });
  return (
    <ConfirmDialog
      opened
      title={`Role and boards of ${name}`}
      confirmLabel="Save"
      mutation={change}
      onConfirm={() => change.mutate({ id, rights })}
      onClose={onClose}
    >
      <RightsFields value={rights} onChange={setRights} />
      {rights.role !== 'ADMIN' && (own || operator) && (
        <Alert color="yellow" p="xs">
          {own && 'You will lose these pages at once. '}
          {operator && "This will no longer be the operator's account, even if it is made an admin again."}
        </Alert>
      )}
    </ConfirmDialog>
  );
}

export function DisableDialog({ account: { id, name }, onClose }: AccountDialogProps) {
  const own = useViewer().account?.id === id;
  const disable = useApiMutation(DisableAccount, { inline: true, onSuccess: onClose });
  return (
    <ConfirmDialog
      opened
      danger
      title={own ? 'Disable your own account?' : `Disable ${name}?`}
      confirmLabel="Disable"
      mutation={disable}
      onConfirm={() => disable.mutate({ id })}
      onClose={onClose}
    >
      <Text size="sm">
        The account is signed out everywhere at once, until an admin enables it again. Its decisions stand,
        and any tokens or links that it made for others go on working.
      </Text>
    </ConfirmDialog>
  );
}
