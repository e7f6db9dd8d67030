import { Button } from '@mantine/core';
import { Undo2 } from 'lucide-react';
import { showUndo, type UndoTarget } from './undo-target';

function labelOf(target: UndoTarget): string {
  if (target.conditional !== undefined) return 'Undo what it did…';
  return target.actionIndex === undefined ? 'Undo all…' : 'Undo…';
}

/** Opens a preview of undoing one action, one inspection, or a conditional in a period. */
export function UndoButton({ size = 'xs', ...target }: UndoTarget & { size?: 'xs' | 'sm' }) {
  return (
    <Button variant="default" size={size} leftSection={<Undo2 size={14} />} onClick={() => showUndo(target)}>
      {labelOf(target)}
    </Button>
  );
}
