import { ActionIcon, Button, Tooltip } from '@mantine/core';
import { type LucideIcon, Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { remove } from '../source/edits';
import type { Path } from '../source/tree';
import { useFormTools } from './form-context';

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  disabled?: boolean;
  onClick: () => void;
}

export function IconButton({ icon: Icon, label, ...props }: IconButtonProps) {
  return (
    <Tooltip label={label} openDelay={400}>
      <ActionIcon variant="subtle" color="gray" size="input-sm" aria-label={label} {...props}>
        <Icon size={16} />
      </ActionIcon>
    </Tooltip>
  );
}

export function RemoveButton({ path, what }: { path: Path; what: string }) {
  const { edit } = useFormTools();
  return <IconButton icon={X} label={`Remove ${what}`} onClick={() => edit(remove(path))} />;
}

export function AddButton({ children, onClick }: { children: ReactNode; onClick: () => void }) {
  return (
    <Button
      variant="subtle"
      size="compact-sm"
      w="fit-content"
      leftSection={<Plus size={14} />}
      onClick={onClick}
    >
      {children}
    </Button>
  );
}
