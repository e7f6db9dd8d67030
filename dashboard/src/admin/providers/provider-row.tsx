import { Alert, Badge, Button, Group, Stack, Text, Title } from '@mantine/core';
import { useState } from 'react';
import { useApiMutation } from '../../api/hooks';
import { formatMoment, sentence } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { RelativeTime } from '../../components/relative-time';
import { Dotted } from '../../components/rows';
import { InlineError } from '../../components/states';
import classes from '../admin.module.css';
import { Hint } from '../rows';
import { TestResult } from '../test-result';
import { DISCLOSURES } from './disclosures';
import { labelled, withLabels } from './labels';
import { ConfigureProvider, type Provider, ProvidersQuery, TestProvider } from './operations';
import { ProviderDialog } from './provider-dialog';

const COLOURS = { OFF: 'gray', ON: 'green', FAILING: 'red', PAUSED: 'yellow' };

function Trouble({ provider: { state, pausedUntil, lastError, lastErrorAt } }: { provider: Provider }) {
  if (!lastError && !pausedUntil) return null;
  return (
    <Alert color={state === 'ON' ? 'gray' : COLOURS[state]} p="xs" role="note">
      {pausedUntil && (
        <div>It is not asked again until {formatMoment(pausedUntil)}, or until its settings are saved.</div>
      )}
      {lastError && lastErrorAt && (
        <>
          Last error, <RelativeTime at={lastErrorAt} />: <Inline>{lastError}</Inline>
        </>
      )}
    </Alert>
  );
}

export function ProviderRow({ provider }: { provider: Provider }) {
  const { name, title, assessment, state, enabled, baseUrl, options, hasKey } = provider;
  const { sent, note } = DISCLOSURES[name];
  const [editing, setEditing] = useState(false);
  const toggle = useApiMutation(ConfigureProvider, { inline: true, refreshes: [ProvidersQuery] });
  const test = useApiMutation(TestProvider, { inline: true, refreshes: [] });
  const tested = test.data?.testProvider;

  return (
    <Stack component="li" aria-label={title} gap={6} className={classes.block}>
      <Group justify="space-between" gap="xs">
        <Group gap="xs">
          <Title order={3}>{title}</Title>
          <Badge color={COLOURS[state]}>{sentence(state)}</Badge>
        </Group>
        <Group gap="xs">
          <Button
            size="xs"
            variant="default"
            loading={toggle.isPending}
            onClick={() => toggle.mutate({ name, input: { enabled: !enabled } })}
          >
            {enabled ? 'Switch off' : 'Switch on'}
          </Button>
          <Button size="xs" variant="default" onClick={() => setEditing(true)}>
            Settings
          </Button>
          <Button size="xs" variant="default" loading={test.isPending} onClick={() => test.mutate({ name })}>
            Test the connection
          </Button>
        </Group>
      </Group>
      <Text size="sm" maw="46rem">
        {sent} {note}
      </Text>
      <Hint>
        <Dotted
          parts={[
            <code>{assessment}:*</code>,
            <Inline>{baseUrl}</Inline>,
            options.includes('key') && (hasKey ? 'A key is stored' : 'No key'),
          ]}
        />
      </Hint>
      <Trouble provider={provider} />
      <InlineError error={labelled(toggle.error ?? test.error)} />
      {tested && <TestResult ok={tested.ok} problem={withLabels(tested.problem ?? '')} />}
      {editing && (
        <ProviderDialog
          provider={provider}
          onClose={() => setEditing(false)}
          onSaved={() => {
            // They spoke of the settings as they were.
            test.reset();
            toggle.reset();
          }}
        />
      )}
    </Stack>
  );
}
