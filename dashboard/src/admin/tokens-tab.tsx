import { Badge, Button, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { KeyRound } from 'lucide-react';
import { useState } from 'react';
import { graphql, type ResultOf } from '../api/graphql';
import { useApiMutation, usePages } from '../api/hooks';
import { useViewer } from '../api/viewer';
import { ConfirmDialog } from '../components/confirm-dialog';
import { RelativeTime } from '../components/relative-time';
import { EmptyState, Loaded, LoadMore } from '../components/states';
import { ListSection, useOtherForum } from './list-section';
import { describeRights, type Rights, RightsFields } from './rights';
import { Row, Rows } from './rows';
import { type Secret, SecretDialog, tokenSecret } from './secret-dialog';

const TokensQuery = graphql(`
  query Tokens($forum: String, $after: String) {
    tokens(forum: $forum, first: 100, after: $after) {
      nodes {
        id
        name
        role
        boardIds
        operator
        createdAt
        revokedAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

const CreateToken = graphql(`
  mutation CreateToken($input: TokenInput!) {
    createToken(input: $input) {
      secret
      token {
        name
      }
    }
  }
`);

const RevokeToken = graphql(`
  mutation RevokeToken($id: ID!) {
    revokeToken(id: $id) {
      id
    }
  }
`);

type Token = ResultOf<typeof TokensQuery>['tokens']['nodes'][number];

export function TokensTab() {
  const { operator } = useViewer();
  const pages = usePages(TokensQuery, { forum: useOtherForum() }, ({ tokens }) => tokens);
  const [creating, setCreating] = useState(false);
  const [revoking, setRevoking] = useState<Token>();
  const [secret, setSecret] = useState<Secret>();

  const row = (token: Token) => (
    <Row
      key={token.id}
      name={token.name}
      middle={describeRights(token)}
      state={
        <>
          {token.revokedAt ? <Badge color="gray">Revoked</Badge> : 'Created'}{' '}
          <RelativeTime at={token.revokedAt ?? token.createdAt} />
        </>
      }
      action={
        !token.revokedAt &&
        (operator || !token.operator) && (
          <Button
            variant="default"
            size="xs"
            aria-label={`Revoke ${token.name}`}
            onClick={() => setRevoking(token)}
          >
            Revoke
          </Button>
        )
      }
    />
  );
  return (
    <ListSection
      title="Tokens"
      hint="A token lets software use the API: your forum, a script or the command line."
      addLabel="Create a token"
      onAdd={() => setCreating(true)}
    >
      <Loaded query={pages}>
        {(tokens) =>
          tokens.length > 0 ? (
            <Rows>{tokens.map(row)}</Rows>
          ) : (
            <EmptyState icon={KeyRound} title="There are no tokens">
              Create one for your forum's software, so that it can send posts.
            </EmptyState>
          )
        }
      </Loaded>
      <LoadMore pages={pages} />
      {creating && <CreateDialog onSecret={setSecret} onClose={() => setCreating(false)} />}
      {revoking && <RevokeDialog token={revoking} onClose={() => setRevoking(undefined)} />}
      <SecretDialog secret={secret} onClose={() => setSecret(undefined)} />
    </ListSection>
  );
}

function CreateDialog({ onSecret, onClose }: { onSecret: (secret: Secret) => void; onClose: () => void }) {
  const forum = useOtherForum();
  const [name, setName] = useInputState('');
  const [rights, setRights] = useState<Rights>({ role: 'FORUM', boardIds: null });
  const create = useApiMutation(CreateToken, {
    inline: true,
    onSuccess({ createToken: { secret, token } }) {
      onClose();
      onSecret(tokenSecret(`The token “${token.name}”`, secret));
    },
  });
  return (
    <ConfirmDialog
      opened
      title="Create a token"
      confirmLabel="Create"
      mutation={create}
      onConfirm={() => create.mutate({ input: { name: name.trim(), forum, ...rights } })}
      onClose={onClose}
    >
      <TextInput
        label="Name"
        description="What it is for. The audit log shows it."
        required
        withAsterisk={false}
        data-autofocus
        value={name}
        onChange={setName}
      />
      <RightsFields roles={['FORUM', 'MODERATOR', 'ADMIN']} value={rights} onChange={setRights} />
    </ConfirmDialog>
  );
}

function RevokeDialog({ token, onClose }: { token: Token; onClose: () => void }) {
  const revoke = useApiMutation(RevokeToken, { inline: true, onSuccess: onClose });
  return (
    <ConfirmDialog
      opened
      danger
      title={`Revoke “${token.name}”?`}
      confirmLabel="Revoke"
      mutation={revoke}
      onConfirm={() => revoke.mutate({ id: token.id })}
      onClose={onClose}
    >
      <Text size="sm">
        Whatever uses it is refused from now on. This cannot be undone.
        {token.operator &&
          ' If BEADLE_ADMIN_TOKEN holds it, change that setting, or Beadle will not start again.'}
      </Text>
    </ConfirmDialog>
  );
}
