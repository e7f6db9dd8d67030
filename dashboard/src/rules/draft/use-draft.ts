import { useEffect, useState } from 'react';
import type { Edit } from '../source/edits';
import { useKept } from './use-kept';

const STEPS_KEPT = 100;

interface Text {
  source: string;
  /** The version that it was made from. Publishing fails if another has come since. */
  basedOn: number;
}

interface History {
  past: Text[];
  future: Text[];
  /** Typing in one field is one step. */
  field?: Element | null;
}

export const useKeptDraft = () => useKept<Text>('draft');

export type Draft = ReturnType<typeof useDraft>;

/** The admin's unpublished ruleset. Until they change something, it follows the version in force. */
export function useDraft(inForce: { source: string; version: number }) {
  const kept = useKeptDraft();
  const [{ past, future, field }, setHistory] = useState<History>({ past: [], future: [] });
  const untouched = { source: inForce.source, basedOn: inForce.version };
  const latest = () => kept.latest() ?? untouched;
  const store = (text: Text) => kept.keep(text.source === inForce.source ? undefined : text);

  function replace(text: Text, typedIn?: Element | null) {
    const before = latest();
    if (text.source === before.source && text.basedOn === before.basedOn) return;
    const goesOn = typedIn && typedIn === field;
    setHistory({ past: goesOn ? past : [...past, before].slice(-STEPS_KEPT), future: [], field: typedIn });
    store(text);
  }

  function travel(to: Text | undefined, history: History) {
    if (!to) return;
    setHistory(history);
    store(to);
  }

  // As after a publish whose answer was lost. Kept, it would come back as a draft at the next version.
  useEffect(() => {
    if (kept.value?.source === inForce.source) kept.keep(undefined);
  }, [kept, inForce.source]);

  const text = kept.value && kept.value.source !== inForce.source ? kept.value : untouched;
  return {
    ...text,
    isChanged: text !== untouched,
    isBehind: text.basedOn !== inForce.version,
    isSaved: kept.isSaved,
    edit: (change: Edit) => {
      const { source, basedOn } = latest();
      const typedIn = document.activeElement?.closest(
        'textarea, input:not([type=radio], [type=checkbox]), [role=textbox]',
      );
      replace({ source: change(source), basedOn }, typedIn);
    },
    /** Makes it a draft of the version in force. */
    rebase: (source: string) => replace({ source, basedOn: inForce.version }),
    forget() {
      setHistory({ past: [], future: [] });
      kept.keep(undefined);
    },
    canUndo: past.length > 0,
    canRedo: future.length > 0,
    undo: () => travel(past.at(-1), { past: past.slice(0, -1), future: [text, ...future] }),
    redo: () => travel(future[0], { past: [...past, text], future: future.slice(1) }),
  };
}
