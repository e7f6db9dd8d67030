import { useEffect } from 'react';
import { useLocation } from 'wouter';
import { UndoDialog } from './undo-dialog';
import { showUndo, useUndoTarget } from './undo-target';

const close = () => showUndo(undefined);

export function UndoHost() {
  const target = useUndoTarget();
  const [path] = useLocation();
  useEffect(() => close, [path]);
  return target && <UndoDialog target={target} onClose={close} />;
}
