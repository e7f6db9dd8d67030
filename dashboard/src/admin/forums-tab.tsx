import { Group, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useState } from 'react';
import { Link, useLocation } from 'wouter';
import { graphql } from '../api/graphql';
import { useApiMutation, useApiQuery } from '../api/hooks';
import { useViewer } from '../api/viewer';
import { ConfirmDialog } from '../components/confirm-dialog';
import { RelativeTime } from '../components/relative-time';
import { Loaded } from '../components/states';
import { ListSection } from './list-section';
import { Row, Rows } from './rows';
import { SecretDialog, tokenSecret } from './secret-dialog';

const ForumsQuery = graphql(`
  query Forums {
    forums {
      name
      createdAt
    }
  }
`);

const CreateForum = graphql(`
  mutation CreateForum($name: String!) {
    createForum(name: $name) {
      secret
      forum {
        name
      }
    }
  }
`);

export function ForumsTab() {
  const own = useViewer().forum.name;
  const [, navigate] = useLocation();
  const query = useApiQuery(ForumsQuery, {});
  const [creating, setCreating] = useState(false);
  const [name, setName] = useInputState('');
  const create = useApiMutation(CreateForum, { inline: true, onSuccess: () => setCreating(false) });
  const created = create.data?.createForum;
  const pathTo = (tab: string, forum: string) => `/admin/${tab}${forum === own ? '' : `?forum=${forum}`}`;

  return (
    <ListSection
      title="Forums"
      hint="Each forum has its own rules, posts, accounts and tokens. To moderate one, you need an account in it."
      addLabel="Create a forum"
      onAdd={() => setCreating(true)}
    >
      <Loaded query={query}>
        {({ forums }) => (
          <Rows>
            {forums.map((forum) => (
              <Row
                key={forum.name}
                name={forum.name + (forum.name === own ? ' (yours)' : '')}
                middle={
                  <Group gap="md">
                    <Link href={pathTo('accounts', forum.name)}>Accounts</Link>
                    <Link href={pathTo('tokens', forum.name)}>Tokens</Link>
                  </Group>
                }
                state={
                  <>
                    Created <RelativeTime at={forum.createdAt} />
                  </>
                }
              />
            ))}
          </Rows>
        )}
      </Loaded>
      <ConfirmDialog
        opened={creating}
        title="Create a forum"
        confirmLabel="Create"
        mutation={create}
        onConfirm={() => create.mutate({ name: name.trim() })}
        onClose={() => setCreating(false)}
      >
        <TextInput
          label="Name"
          description="Lower-case letters, digits, dots, hyphens and underscores. It cannot be changed."
          autoCapitalize="none"
          data-autofocus
          value={name}
          onChange={setName}
        />
      </ConfirmDialog>
      {created && (
        <SecretDialog
          secret={tokenSecret(`The first admin token of “${created.forum.name}”`, created.secret)}
          onClose={() => navigate(pathTo('accounts', created.forum.name))}
        />
      )}
    </ListSection>
  );
}
