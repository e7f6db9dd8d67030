import { useSyncExternalStore } from 'react';

export interface InspectionTarget {
  inspectionId: string;
  /** Only the action at this place. */
  actionIndex?: number;
  conditional?: undefined;
}

export interface ConditionalTarget {
  conditional: string;
  /** When it last changed, if that is known. */
  changedAt?: string;
}

export type UndoTarget = InspectionTarget | ConditionalTarget;

// The dialog belongs to the shell, because undoing something often takes its button off the page.
let shown: UndoTarget | undefined;
const listeners = new Set<() => void>();

export function showUndo(target: UndoTarget | undefined): void {
  shown = target;
  listeners.forEach((listener) => listener());
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useUndoTarget = () => useSyncExternalStore(subscribe, () => shown);
