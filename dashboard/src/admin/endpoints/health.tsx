import { Alert, Badge } from '@mantine/core';
import { Link } from 'wouter';
import { formatMoment } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { withLabels } from './labels';
import type { Endpoint } from './operations';

function stateOf({ kind, gone, pausedUntil, lastError, lastContactAt }: Endpoint) {
  if (gone) return { label: 'Gone', color: 'red' };
  if (pausedUntil) return { label: 'Paused', color: 'yellow' };
  if (lastError) return { label: 'Failing', color: 'red' };
  if (!lastContactAt)
    return { label: kind === 'FEED' ? 'Not read yet' : 'Nothing delivered yet', color: 'gray' };
  // Only the forum knows whether it will read its feed again.
  return { label: kind === 'FEED' ? 'Open' : 'Working', color: 'green' };
}

export function HealthBadge({ endpoint }: { endpoint: Endpoint }) {
  const { label, color } = stateOf(endpoint);
  return <Badge color={color}>{label}</Badge>;
}

export function Trouble({ endpoint }: { endpoint: Endpoint }) {
  const { name, gone, pausedUntil, lastError } = endpoint;
  if (!gone && !pausedUntil && !lastError) return null;
  const until = gone
    ? 'It says that it is gone, so its deliveries wait until'
    : pausedUntil && `It is left alone until ${formatMoment(pausedUntil)}, or until`;
  return (
    <Alert color={stateOf(endpoint).color} p="xs" role="note">
      {until && <div>{until} it is saved again or passes a test.</div>}
      {lastError && (
        <div>
          Last error: <Inline>{withLabels(lastError)}</Inline>
        </div>
      )}
      <Link href={`/deliveries?${new URLSearchParams({ endpoint: name })}`}>See what waits for it</Link>
    </Alert>
  );
}
