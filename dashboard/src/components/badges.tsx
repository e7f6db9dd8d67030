import { Badge } from '@mantine/core';
import type { SchemaType } from '../api/graphql';

const VERDICTS = {
  ALLOW: ['Allow', 'gray'],
  HOLD: ['Hold', 'yellow'],
  REMOVE: ['Remove', 'red'],
  BLOCK: ['Block', 'red'],
} as const;

export function VerdictBadge({ verdict }: { verdict: SchemaType<'Verdict'> }) {
  const [label, color] = VERDICTS[verdict];
  return (
    <Badge color={color} variant={verdict === 'BLOCK' ? 'filled' : 'light'} flex="none">
      {label}
    </Badge>
  );
}

const VISIBILITIES = {
  VISIBLE: ['Visible', 'gray'],
  UNAPPROVED: ['Held', 'yellow'],
  DELETED: ['Removed', 'red'],
} as const;

export function VisibilityBadge({ visibility }: { visibility: SchemaType<'Visibility'> }) {
  const [label, color] = VISIBILITIES[visibility];
  return (
    <Badge color={color} flex="none">
      {label}
    </Badge>
  );
}
