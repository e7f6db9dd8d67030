import { Button, Stack } from '@mantine/core';
import { Unplug, Webhook } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'wouter';
import { useApiQuery } from '../../api/hooks';
import { notifyDone } from '../../components/notify';
import { Section } from '../../components/page';
import { EmptyState, Loaded } from '../../components/states';
import { LOOK_EVERY_MS, THE_FORUM } from '../../deliveries/operations';
import { ListSection } from '../list-section';
import { Hint, Rows } from '../rows';
import { type Secret, SecretDialog } from '../secret-dialog';
import { EndpointDialog } from './endpoint-dialog';
import { EndpointRow } from './endpoint-row';
import { KINDS, titleOf } from './kinds';
import { type Endpoint, EndpointsQuery, type Saved } from './operations';
import { PayloadUrl } from './payload-url';

interface SectionProps {
  endpoints: Endpoint[];
  onSaved: (saved: Saved) => void;
}

function ForumSection({ endpoints, onSaved }: SectionProps) {
  const [adding, setAdding] = useState(false);
  const endpoint = endpoints.find(({ name }) => name === THE_FORUM);
  return (
    <Section title="The forum’s endpoint">
      <Hint>How actions reach the forum. It is sent only those that are taken while it has an endpoint.</Hint>
      {endpoint ? (
        <Rows>
          <EndpointRow endpoint={endpoint} onSaved={onSaved} />
        </Rows>
      ) : (
        <EmptyState
          icon={Unplug}
          title="This forum has no endpoint yet"
          action={<Button onClick={() => setAdding(true)}>Set it up</Button>}
        >
          The MyBB plugin opens a feed by itself, and needs only a <Link href="/admin/tokens">token</Link>{' '}
          with the Forum role. For Discourse or other software, set it up here.
        </EmptyState>
      )}
      {adding && <EndpointDialog name={THE_FORUM} onSaved={onSaved} onClose={() => setAdding(false)} />}
    </Section>
  );
}

function NamedSection({ endpoints, onSaved }: SectionProps) {
  const [adding, setAdding] = useState(false);
  const named = endpoints.filter(({ name }) => name !== THE_FORUM);
  const taken = [THE_FORUM, ...named.map(({ name }) => name)];
  return (
    <ListSection
      title="Endpoints for rules"
      hint="A rule’s webhook action sends its message to one of these, by name. A test posts a line in a chat."
      addLabel="Add an endpoint"
      onAdd={() => setAdding(true)}
    >
      {named.length > 0 ? (
        <Rows>
          {named.map((endpoint) => (
            <EndpointRow key={endpoint.name} endpoint={endpoint} onSaved={onSaved} />
          ))}
        </Rows>
      ) : (
        <EmptyState icon={Webhook} title="There are none">
          Add one to have a rule alert a channel in Slack or Discord, or call a service of your own.
        </EmptyState>
      )}
      {adding && <EndpointDialog taken={taken} onSaved={onSaved} onClose={() => setAdding(false)} />}
    </ListSection>
  );
}

/** Undefined unless it has just been given one. */
function secretOf({ secret, endpoint: { name, kind, eventPath } }: Saved): Secret | undefined {
  if (!secret) return undefined;
  return {
    title: `The secret of ${titleOf(name)}`,
    label: 'Secret',
    value: secret,
    advice: KINDS[kind].secretAdvice ?? '',
    companion: eventPath && <PayloadUrl eventPath={eventPath} />,
  };
}

export function EndpointsTab() {
  const query = useApiQuery(EndpointsQuery, {}, { refetchInterval: LOOK_EVERY_MS });
  const [secret, setSecret] = useState<Secret>();
  function onSaved(saved: Saved) {
    const fresh = secretOf(saved);
    if (fresh) setSecret(fresh);
    else notifyDone(`Saved ${titleOf(saved.endpoint.name)}.`);
  }
  return (
    <>
      <Loaded query={query}>
        {({ endpoints }) => (
          <Stack gap="xl">
            <ForumSection endpoints={endpoints} onSaved={onSaved} />
            <NamedSection endpoints={endpoints} onSaved={onSaved} />
          </Stack>
        )}
      </Loaded>
      <SecretDialog secret={secret} onClose={() => setSecret(undefined)} />
    </>
  );
}
