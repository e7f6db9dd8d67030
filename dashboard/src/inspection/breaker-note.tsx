import { Alert } from '@mantine/core';
import { Inline } from '../components/forum-text';

export function BreakerNote({ conditionals }: { conditionals: string[] }) {
  if (conditionals.length === 0) return null;
  return (
    <Alert color="yellow" p="xs" role="note">
      A breaker had tripped on <Inline>{conditionals.join(', ')}</Inline>, so a removal or a ban became a
      hold. The rule may be at fault.
    </Alert>
  );
}
