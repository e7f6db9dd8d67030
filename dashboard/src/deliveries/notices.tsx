import { Alert, Button } from '@mantine/core';
import { Clock, Unplug } from 'lucide-react';
import { Link } from 'wouter';
import { useIsAdmin } from '../api/viewer';
import { RelativeTime } from '../components/relative-time';
import { EmptyState } from '../components/states';

const ENDPOINTS = '/admin/endpoints';
const NO_ENDPOINT = 'This forum has no endpoint yet';
const NOTHING_SENT = 'Beadle records its decisions, but sends none of them to the forum.';

function Advice({ task }: { task: string }) {
  return useIsAdmin() ? (
    <>
      You can {task} under <Link href={ENDPOINTS}>Endpoints</Link>.
    </>
  ) : (
    `Ask an admin to ${task}.`
  );
}

export function NoEndpointState() {
  const isAdmin = useIsAdmin();
  const setUp = (
    <Button component={Link} href={ENDPOINTS}>
      Connect the forum
    </Button>
  );
  return (
    <EmptyState icon={Unplug} title={NO_ENDPOINT} action={isAdmin && setUp}>
      {NOTHING_SENT} {!isAdmin && <Advice task="connect it" />}
    </EmptyState>
  );
}

export function NoEndpointNotice() {
  return (
    <Alert color="yellow" p="xs" role="note" icon={<Unplug size={18} />}>
      <b>{NO_ENDPOINT}.</b> {NOTHING_SENT} <Advice task="connect it" />
    </Alert>
  );
}

export function LateNotice({ since }: { since: string }) {
  return (
    <Alert color="yellow" p="xs" role="note" icon={<Clock size={18} />}>
      <b>Deliveries are late.</b> The oldest that is pending was decided <RelativeTime at={since} />. Its
      endpoint may be down, or the forum may have stopped reading the feed. <Advice task="check that" />
    </Alert>
  );
}
