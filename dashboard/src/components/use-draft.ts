import { useState } from 'react';
import { useViewer } from '../api/viewer';

const drafts = new Map<string, string>();

/** Text being typed about something. It is still there after moving on to something else and coming back. */
export function useDraft(...about: string[]) {
  const key = JSON.stringify([useViewer().account?.id, ...about]);
  const [text, setText] = useState(drafts.get(key) ?? '');
  function write(next: string) {
    if (next) drafts.set(key, next);
    else drafts.delete(key);
    setText(next);
  }
  return { text, write };
}

export type Draft = ReturnType<typeof useDraft>;
