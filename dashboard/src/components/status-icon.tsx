import { Group } from '@mantine/core';
import { CircleCheck, CircleDashed, Gavel } from 'lucide-react';
import type { SchemaType } from '../api/graphql';

type Status = SchemaType<'EntityInspectionStatus'>;

const STATUSES = {
  NOT_INSPECTED: { icon: CircleDashed, label: 'Not inspected', color: 'gray' },
  INSPECTED: { icon: CircleCheck, label: 'Inspected', color: 'green' },
  ACTIONS_TAKEN: { icon: Gavel, label: 'Actions taken', color: 'orange' },
};

export function StatusIcon({ status, labelled }: { status: Status; labelled?: boolean }) {
  const { icon: Icon, label, color } = STATUSES[status];
  const icon = <Icon size={16} color={`var(--mantine-color-${color}-text)`} />;
  if (labelled)
    return (
      <Group component="span" gap={5} wrap="nowrap">
        {icon}
        {label}
      </Group>
    );
  return (
    <Group component="span" role="img" aria-label={label} title={label}>
      {icon}
    </Group>
  );
}
