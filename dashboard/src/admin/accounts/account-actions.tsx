import { ActionIcon, Menu } from '@mantine/core';
import { Ellipsis } from 'lucide-react';
import { useRef, useState } from 'react';
import { useApiMutation } from '../../api/hooks';
import { notifyDone } from '../../components/notify';
import type { Secret } from '../secret-dialog';
import { DisableDialog, RightsDialog } from './account-dialogs';
import { type Account, EnableAccount, linkSecret, ResetAccount, WithdrawInvitation } from './operations';

export function AccountActions({ account, onLink }: { account: Account; onLink: (link: Secret) => void }) {
  const { id, email, status } = account;
  const [dialog, setDialog] = useState<'rights' | 'disable'>();
  const button = useRef<HTMLButtonElement>(null);
  const close = () => setDialog(undefined);
  const reset = useApiMutation(ResetAccount, { onSuccess: (data) => onLink(linkSecret(data.resetAccount)) });
  const enable = useApiMutation(EnableAccount, { onSuccess: () => notifyDone(`Enabled ${email}.`) });
  const withdraw = useApiMutation(WithdrawInvitation, {
    onSuccess: () => notifyDone(`Withdrew the invitation of ${email}.`),
  });

  return (
    <>
      <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
        <Menu.Target>
          <ActionIcon ref={button} variant="default" aria-label={`Manage ${email}`}>
            <Ellipsis size={16} />
          </ActionIcon>
        </Menu.Target>
        {/* A dialog gives the focus back to where it was, and by then the menu has gone. */}
        <Menu.Dropdown onClickCapture={() => button.current?.focus()}>
          <Menu.Item onClick={() => setDialog('rights')}>Change role and boards…</Menu.Item>
          {status === 'DISABLED' ? (
            <Menu.Item onClick={() => enable.mutate({ id })}>Enable</Menu.Item>
          ) : (
            <Menu.Item onClick={() => reset.mutate({ id })}>
              {status === 'INVITED' ? 'Make a new link' : 'Make a link to reset the password'}
            </Menu.Item>
          )}
          {status === 'INVITED' && (
            <Menu.Item color="red" onClick={() => withdraw.mutate({ id })}>
              Withdraw the invitation
            </Menu.Item>
          )}
          {status === 'ACTIVE' && (
            <Menu.Item color="red" onClick={() => setDialog('disable')}>
              Disable…
            </Menu.Item>
          )}
        </Menu.Dropdown>
      </Menu>
      {dialog === 'rights' && <RightsDialog account={account} onClose={close} />}
      {dialog === 'disable' && <DisableDialog account={account} onClose={close} />}
    </>
  );
}
