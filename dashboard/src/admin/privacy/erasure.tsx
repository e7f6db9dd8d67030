import { Alert, Button, Group, Loader, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useState } from 'react';
import { graphql, type ResultOf } from '../../api/graphql';
import { useApiMutation, useApiQuery } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { count } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { Section } from '../../components/page';
import { Loaded } from '../../components/states';
import { Hint } from '../rows';

const EraseUser = graphql(`
  mutation EraseUser($id: ID!) {
    eraseUser(id: $id) {
      id
    }
  }
`);

const ErasureQuery = graphql(`
  query Erasure($id: ID!) {
    erasure(id: $id) {
      status
      done
      error
      skippedServices
    }
  }
`);

const POLL_MS = 700;

interface EraseSectionProps {
  id: string;
  sanctioned: boolean;
  onErasing: (erasureId: string) => void;
}

export function EraseSection({ id, sanctioned, onErasing }: EraseSectionProps) {
  const [confirming, setConfirming] = useState(false);
  const [typed, setTyped] = useInputState('');
  const erase = useApiMutation(EraseUser, {
    inline: true,
    onSuccess: ({ eraseUser }) => onErasing(eraseUser.id),
  });
  return (
    <Section title="Erase">
      <Hint>
        Deletes their profile, posts, warnings, sanctions and inspections from Beadle, and clears them from
        the audit log. Your forum's own copy is not touched, and whatever it sends later is stored anew.
      </Hint>
      <div>
        <Button color="red" variant="outline" onClick={() => setConfirming(true)}>
          Erase…
        </Button>
      </div>
      <ConfirmDialog
        opened={confirming}
        danger
        title="Erase this member's data?"
        confirmLabel="Erase for good"
        disabled={typed.trim() !== id.trim()}
        mutation={erase}
        onConfirm={() => erase.mutate({ id })}
        onClose={() => {
          setConfirming(false);
          setTyped('');
        }}
      >
        <Text size="sm">
          This cannot be undone or stopped. If they asked for an export, download it first.
        </Text>
        {sanctioned && (
          <Alert color="yellow" p="xs">
            They are banned or suspended, and Beadle will forget that too.
          </Alert>
        )}
        <TextInput
          label={
            <>
              To confirm, type their id: <Inline>{id}</Inline>
            </>
          }
          autoComplete="off"
          autoCapitalize="none"
          data-autofocus
          value={typed}
          onChange={setTyped}
        />
      </ConfirmDialog>
    </Section>
  );
}

export function ErasureReport({ id }: { id: string }) {
  const query = useApiQuery(
    ErasureQuery,
    { id },
    {
      refetchInterval: ({ state }) => state.data?.erasure?.status === 'RUNNING' && POLL_MS,
    },
  );
  return (
    <Section title="Erasure">
      <Loaded query={query}>
        {({ erasure }) => (erasure ? <Outcome {...erasure} /> : <Hint>There is no such erasure.</Hint>)}
      </Loaded>
    </Section>
  );
}

function Outcome({
  status,
  done,
  error,
  skippedServices,
}: NonNullable<ResultOf<typeof ErasureQuery>['erasure']>) {
  const records = count(done, 'record');
  if (status === 'RUNNING') {
    return (
      <Group gap="xs" role="status" wrap="nowrap">
        <Loader size="xs" color="gray" />
        Erasing: {records} so far. It goes on if you leave this page.
      </Group>
    );
  }
  if (status !== 'COMPLETED') {
    return (
      <Alert color="red" p="xs">
        It stopped after {records}, so some data is left. {error} Find the member and erase them again.
      </Alert>
    );
  }
  return (
    <Alert color={skippedServices.length > 0 ? 'yellow' : 'green'} p="xs">
      Finished: {records} erased.
      {skippedServices.length > 0 &&
        ` These plugins offer no erasure, so erase their data by other means: ${skippedServices.join(', ')}.`}
    </Alert>
  );
}
