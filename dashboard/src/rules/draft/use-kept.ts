import { useMemo, useSyncExternalStore } from 'react';
import { useViewer } from '../../api/viewer';

/** What the browser refused to store. It lasts until the tab is closed. */
const unsaved = new Map<string, string | null>();
const listeners = new Set<() => void>();
const announce = () => listeners.forEach((listener) => listener());

addEventListener('storage', announce);
addEventListener('beforeunload', (event) => {
  if (unsaved.size > 0) event.preventDefault();
});

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

const read = (key: string) => (unsaved.has(key) ? (unsaved.get(key) ?? null) : localStorage.getItem(key));

function write(key: string, value: unknown): void {
  const json = value === undefined ? null : JSON.stringify(value);
  try {
    if (json === null) localStorage.removeItem(key);
    else localStorage.setItem(key, json);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, json);
  }
  announce();
}

function parse<Value>(json: string | null): Value | undefined {
  try {
    return json === null ? undefined : (JSON.parse(json) as Value);
  } catch {
    return undefined;
  }
}

/** A value that this browser keeps for the account and its forum, the same in all of its tabs. */
export function useKept<Value>(name: string) {
  const { forum, account } = useViewer();
  const key = `beadle.rules.${name} ${JSON.stringify([forum.name, account?.id])}`;
  const json = useSyncExternalStore(subscribe, () => read(key));
  return {
    value: useMemo(() => parse<Value>(json), [json]),
    isSaved: !unsaved.has(key),
    /** Also what was kept since the last render. */
    latest: () => parse<Value>(read(key)),
    keep: (value: Value | undefined) => write(key, value),
  };
}
