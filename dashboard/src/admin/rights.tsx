import { Radio, Stack, TagsInput } from '@mantine/core';
import type { SchemaType } from '../api/graphql';

type Role = SchemaType<'Role'>;

export interface Rights {
  role: Role;
  boardIds: string[] | null;
}

const ROLES: Record<Role, { label: string; description: string }> = {
  FORUM: { label: 'Forum software', description: 'Sends posts and events, and reads the verdicts.' },
  MODERATOR: { label: 'Moderator', description: 'Works the queue, and reads the log and the rules.' },
  ADMIN: { label: 'Admin', description: 'Also changes rules, settings, accounts and tokens.' },
};

export function describeRights({ role, boardIds, operator }: Rights & { operator: boolean }): string {
  if (operator) return 'Admin and operator';
  const boards = boardIds && ` of ${boardIds.length === 1 ? 'board' : 'boards'} ${boardIds.join(', ')}`;
  return ROLES[role].label + (boards ?? '');
}

interface RightsFieldsProps {
  roles?: Role[];
  value: Rights;
  onChange: (rights: Rights) => void;
}

export function RightsFields({ roles = ['MODERATOR', 'ADMIN'], value, onChange }: RightsFieldsProps) {
  return (
    <>
      <Radio.Group label="Role" value={value.role} onChange={(role) => onChange({ role, boardIds: null })}>
        <Stack gap={8} mt={6}>
          {roles.map((role) => (
            <Radio key={role} value={role} {...ROLES[role]} />
          ))}
        </Stack>
      </Radio.Group>
      {value.role === 'MODERATOR' && (
        <TagsInput
          label="Boards"
          description="The forum's own ids, separated by commas."
          placeholder={value.boardIds ? undefined : 'All boards'}
          value={value.boardIds ?? []}
          // Ids that differ only in case are different boards.
          isDuplicate={(id, ids) => ids.includes(id)}
          onChange={(ids) => onChange({ ...value, boardIds: ids.length > 0 ? ids : null })}
        />
      )}
    </>
  );
}
