import { Badge } from '@mantine/core';
import { Users } from 'lucide-react';
import { useState } from 'react';
import { usePages } from '../../api/hooks';
import { useViewer } from '../../api/viewer';
import { RelativeTime } from '../../components/relative-time';
import { EmptyState, Loaded, LoadMore } from '../../components/states';
import { ListSection, useOtherForum } from '../list-section';
import { describeRights } from '../rights';
import { Row, Rows } from '../rows';
import { type Secret, SecretDialog } from '../secret-dialog';
import { InviteDialog } from './account-dialogs';
import { AccountActions } from './account-actions';
import { type Account, AccountsQuery } from './operations';

export function AccountsTab() {
  const viewer = useViewer();
  const forum = useOtherForum();
  const pages = usePages(AccountsQuery, { forum }, ({ accounts }) => accounts);
  const [inviting, setInviting] = useState(false);
  const [link, setLink] = useState<Secret>();

  const row = (account: Account) => (
    <Row
      key={account.id}
      name={account.name + (account.id === viewer.account?.id ? ' (you)' : '')}
      below={account.email}
      middle={describeRights(account)}
      state={<AccountState account={account} />}
      action={(viewer.operator || !account.operator) && <AccountActions account={account} onLink={setLink} />}
    />
  );
  return (
    <ListSection
      title="Accounts"
      hint="The people who can sign in to this dashboard."
      addLabel="Invite someone"
      onAdd={() => setInviting(true)}
    >
      <Loaded query={pages}>
        {(accounts) =>
          accounts.length > 0 ? (
            <Rows>{accounts.map(row)}</Rows>
          ) : (
            <EmptyState icon={Users} title="Nobody can sign in yet">
              Invite an admin, who can then invite the others.
            </EmptyState>
          )
        }
      </Loaded>
      <LoadMore pages={pages} />
      {inviting && <InviteDialog forum={forum} onLink={setLink} onClose={() => setInviting(false)} />}
      <SecretDialog secret={link} onClose={() => setLink(undefined)} />
    </ListSection>
  );
}

function AccountState({ account: { status, signedInAt, linkExpiresAt } }: { account: Account }) {
  if (status === 'DISABLED') return <Badge color="gray">Disabled</Badge>;
  return (
    <>
      {status === 'INVITED' && (
        <Badge color={linkExpiresAt ? 'blue' : 'yellow'}>
          {linkExpiresAt ? 'Invited' : 'Needs a new link'}
        </Badge>
      )}
      {signedInAt && (
        <div>
          Signed in <RelativeTime at={signedInAt} />
        </div>
      )}
      {linkExpiresAt && (
        <div>
          Link expires <RelativeTime at={linkExpiresAt} />
        </div>
      )}
    </>
  );
}
