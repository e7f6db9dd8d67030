import { useLocalStorage } from '@mantine/hooks';
import { useEffect, useLayoutEffect, useRef } from 'react';

const SEQUENCE_MS = 1500;
const TYPING_MS = 1000;
const FIELD = 'textarea, select, [contenteditable=true], input:not([type=checkbox], [type=radio])';

export interface Shortcut {
  /** A key as `KeyboardEvent.key` names it, or `g` and then a key: `g q`. */
  keys: string;
  label: string;
  run: () => void;
  /** Whether a key that is held down runs it again and again. */
  repeats?: boolean;
}

const groups = new Set<() => { name: string; shortcuts: Shortcut[] }>();
let prefixedAt = -Infinity;
let typedAt = -Infinity;

/** Those in force now, by group. */
export function listShortcuts(): [string, Shortcut[]][] {
  const byName = new Map<string, Shortcut[]>();
  for (const read of groups) {
    const { name, shortcuts } = read();
    if (shortcuts.length > 0) byName.set(name, [...shortcuts, ...(byName.get(name) ?? [])]);
  }
  return [...byName].sort(([one], [other]) => other.localeCompare(one));
}

/** Speech input and some screen readers type letters, so shortcuts can be turned off. */
export const useShortcutsEnabled = () =>
  useLocalStorage({ key: 'beadle.shortcuts', defaultValue: true, getInitialValueInEffect: false });

addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || event.defaultPrevented) return;
  if (event.target instanceof Element && event.target.closest(`${FIELD}, [role=menu], [role=dialog]`)) return;
  if (document.querySelector('[aria-modal=true]')) return;

  const key = event.key.length === 1 && !event.shiftKey ? event.key.toLowerCase() : event.key;
  const keys = event.timeStamp - prefixedAt < SEQUENCE_MS ? `g ${key}` : key;
  prefixedAt = keys === 'g' ? event.timeStamp : -Infinity;
  const shortcut = [...groups].flatMap((read) => read().shortcuts).find((each) => each.keys === keys);

  // A letter that does nothing means that someone is typing outside a field. The rest of it must decide nothing.
  const isTyping = event.timeStamp - typedAt < TYPING_MS || (!shortcut && keys !== 'g');
  if (/^\p{L}$/u.test(key) && isTyping) return void (typedAt = event.timeStamp);
  if (!shortcut || localStorage.getItem('beadle.shortcuts') === 'false') return;
  event.preventDefault();
  if (!event.repeat || shortcut.repeats) shortcut.run();
});

/** Binds keys while the component is shown, and lists them under `?`. They rest in fields and dialogs. */
export function useShortcuts(name: string, shortcuts: Shortcut[]): void {
  const latest = useRef({ name, shortcuts });
  useLayoutEffect(() => {
    latest.current = { name, shortcuts };
  });
  useEffect(() => {
    const read = () => latest.current;
    groups.add(read);
    return () => void groups.delete(read);
  }, []);
}
