import { type Client, createClient } from 'graphql-ws';
import { useSyncExternalStore } from 'react';
import { refresh } from './cache';

const PING_EVERY_MS = 5000;
const PATIENCE_MS = 10_000;
const LONGEST_WAIT_MS = 8000;

type Connection = { status: 'connecting' | 'lost'; client?: undefined } | { status: 'live'; client: Client };

let connection: Connection = { status: 'connecting' };
const listeners = new Set<() => void>();

function become(next: Connection): void {
  connection = next;
  listeners.forEach((listener) => listener());
}

function listen(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export const useConnection = () => useSyncExternalStore(listen, () => connection);

/** One socket. It counts as lost when it closes, and also when it leaves us waiting. Returns what ends it. */
function openSocket(onLive: (client: Client) => void, onLost: () => void): () => void {
  let ended = false;
  const lose = () => void (ended || onLost());
  let deadline = setTimeout(lose, PATIENCE_MS);
  const client = createClient({
    url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
    lazy: false,
    retryAttempts: 0,
    keepAlive: PING_EVERY_MS,
    onNonLazyError: lose,
    on: {
      connected() {
        clearTimeout(deadline);
        if (!ended) onLive(client);
      },
      ping(received) {
        if (!received) deadline = setTimeout(lose, PATIENCE_MS);
      },
      pong(received) {
        if (received) clearTimeout(deadline);
      },
      closed: lose,
    },
  });
  return () => {
    ended = true;
    clearTimeout(deadline);
    Promise.resolve(client.dispose()).catch(() => undefined);
  };
}

/** Keeps a socket open for as long as it takes, until the returned function is called. */
export function stayConnected(onLost: () => void): () => void {
  let failures = 0;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let close: (() => void) | undefined;

  function stop() {
    clearTimeout(retry);
    close?.();
  }
  function connect() {
    stop();
    close = openSocket(live, lost);
  }
  function live(client: Client) {
    const wasLost = connection.status === 'lost';
    failures = 0;
    become({ status: 'live', client });
    if (wasLost) void refresh();
  }
  function lost() {
    stop();
    become({ status: 'lost' });
    onLost();
    retry = setTimeout(connect, Math.min(LONGEST_WAIT_MS, 500 * 2 ** failures++) * (0.5 + Math.random() / 2));
  }
  const hurry = () => connection.status === 'lost' && connect();

  connect();
  addEventListener('online', hurry);
  return () => {
    removeEventListener('online', hurry);
    stop();
    become({ status: 'connecting' });
  };
}
