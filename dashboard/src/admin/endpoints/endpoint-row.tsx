import { Button, Group, Stack, Text, Title } from '@mantine/core';
import { useState } from 'react';
import { useApiMutation } from '../../api/hooks';
import { count } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { RelativeTime } from '../../components/relative-time';
import { Dotted } from '../../components/rows';
import { InlineError } from '../../components/states';
import classes from '../admin.module.css';
import { Hint } from '../rows';
import { TestResult } from '../test-result';
import { RemoveDialog, RotateDialog } from './confirmations';
import { EndpointDialog } from './endpoint-dialog';
import { HealthBadge, Trouble } from './health';
import { KINDS } from './kinds';
import { withLabels } from './labels';
import { type Endpoint, EndpointsQuery, type Saved, TestEndpoint } from './operations';
import { PayloadUrl } from './payload-url';

type Dialog = 'change' | 'rotate' | 'remove';

function Details({ endpoint }: { endpoint: Endpoint }) {
  const { kind, origin, software, lastContactAt, apiUsername, requestsPerMinute, lastEventAt } = endpoint;
  return (
    <Dotted
      parts={[
        KINDS[kind].label,
        origin && <Inline>{origin}</Inline>,
        kind === 'FEED' && software && <Inline>{`Read by ${software}`}</Inline>,
        apiUsername && <Inline>{`Acts as ${apiUsername}`}</Inline>,
        requestsPerMinute && `Up to ${count(requestsPerMinute, 'request')} a minute`,
        lastContactAt && (
          <>
            {kind === 'FEED' ? 'Last read' : 'Last answered'} <RelativeTime at={lastContactAt} />
          </>
        ),
        kind === 'DISCOURSE' &&
          (lastEventAt ? (
            <>
              Last event <RelativeTime at={lastEventAt} />
            </>
          ) : (
            'It has sent no event yet'
          )),
      ]}
    />
  );
}

export function EndpointRow({ endpoint, onSaved }: { endpoint: Endpoint; onSaved: (saved: Saved) => void }) {
  const { name, kind, eventPath } = endpoint;
  const { description, sampleUrl, secretAdvice } = KINDS[kind];
  const [dialog, setDialog] = useState<Dialog>();
  const test = useApiMutation(TestEndpoint, { inline: true, refreshes: [EndpointsQuery] });
  const tested = test.data?.testEndpoint;
  const close = () => setDialog(undefined);
  const opener = (opens: Dialog, label: string) => (
    <Button size="xs" variant="default" onClick={() => setDialog(opens)}>
      {label}
    </Button>
  );
  function saved(result: Saved) {
    // It spoke of the settings as they were.
    test.reset();
    onSaved(result);
  }

  return (
    <Stack component="li" aria-label={name} gap={6} className={classes.block}>
      <Group justify="space-between" gap="xs">
        <Group gap="xs">
          <Title order={3}>{name}</Title>
          <HealthBadge endpoint={endpoint} />
        </Group>
        <Group gap={6}>
          {sampleUrl && (
            <Button
              size="xs"
              variant="default"
              loading={test.isPending}
              onClick={() => test.mutate({ name })}
            >
              Test
            </Button>
          )}
          {opener('change', 'Change')}
          {secretAdvice && opener('rotate', 'Rotate secret')}
          {opener('remove', 'Remove')}
        </Group>
      </Group>
      <Hint>
        <Details endpoint={endpoint} />
      </Hint>
      {kind === 'FEED' && (
        <Text size="sm" maw="46rem">
          {description}
        </Text>
      )}
      {eventPath && <PayloadUrl eventPath={eventPath} />}
      <Trouble endpoint={endpoint} />
      <InlineError error={test.error} />
      {tested && <TestResult ok={tested.ok} problem={withLabels(tested.problem ?? '')} />}
      {dialog === 'change' && (
        <EndpointDialog name={name} stored={endpoint} onSaved={saved} onClose={close} />
      )}
      {dialog === 'rotate' && <RotateDialog endpoint={endpoint} onSaved={saved} onClose={close} />}
      {dialog === 'remove' && <RemoveDialog endpoint={endpoint} onClose={close} />}
    </Stack>
  );
}
