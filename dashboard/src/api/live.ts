import { type GraphQLFormattedError, print } from 'graphql';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { refresh } from './cache';
import { useConnection } from './connection';
import type { Operation } from './graphql';
import { isPassing } from './request';
import { ViewerQuery } from './viewer';

const RESUBSCRIBE_AFTER_MS = 3000;
const REFRESH_GAP_MS = 500;

interface SubscriptionOptions<Data> {
  onData: (data: Data) => void;
  /** Called each time that it has begun, also after a gap: the moment to fetch what came before. */
  onStart?: () => void;
  /** For a stream that takes `$after`: it then resumes from the last event received. */
  cursorOf?: (data: Data) => string | null;
  enabled?: boolean;
}

/** Follows a subscription across lost connections and failures. */
export function useSubscription<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  { onData, onStart, cursorOf, enabled = true }: SubscriptionOptions<NoInfer<Data>>,
): void {
  const { client } = useConnection();
  const [attempt, setAttempt] = useState(0);
  const key = JSON.stringify(variables);
  const position = useRef<{ key: string; after?: string | null }>(null);

  const start = useEffectEvent(() => onStart?.());
  const receive = useEffectEvent((data: Data) => {
    position.current = { key, after: cursorOf?.(data) };
    onData(data);
  });

  useEffect(() => {
    if (!client || !enabled) return;
    let active = true;
    let retry: ReturnType<typeof setTimeout> | undefined;
    const again = () => {
      if (!active) return;
      // A stream is ended when its session ends or its rights change.
      void refresh(ViewerQuery);
      retry = setTimeout(() => setAttempt(attempt + 1), RESUBSCRIBE_AFTER_MS);
    };
    const after = position.current?.key === key ? position.current.after : undefined;
    const stop = client.subscribe<Data>(
      {
        query: print(operation),
        variables: { ...(JSON.parse(key) as object), ...(after && { after }) },
      },
      {
        next: ({ data }) => active && data && receive(data),
        complete: again,
        error(reason) {
          // A refusal, unlike a lost socket or a limit, may mean that the cursor is too old.
          const refusals = Array.isArray(reason) ? (reason as GraphQLFormattedError[]) : [];
          if (refusals.some(({ extensions }) => !extensions?.limit && !isPassing(extensions?.code)))
            position.current = null;
          again();
        },
      },
    );
    // The protocol does not acknowledge a subscription, so a query sent behind it stands in. A limit may refuse it.
    const begun = () => void (active && start());
    client.subscribe(
      { query: '{ viewer { forum { name } } }' },
      { next: begun, error: (reason) => Array.isArray(reason) && begun(), complete: () => undefined },
    );
    return () => {
      active = false;
      clearTimeout(retry);
      stop();
    };
  }, [client, enabled, operation, key, attempt]);
}

/** A function that refreshes these queries. However often it is called, one refresh runs at a time. */
export function refresher(...operations: object[]): () => void {
  let running = false;
  let wanted = false;
  async function run() {
    running = true;
    while (wanted) {
      wanted = false;
      await refresh(...operations);
      await new Promise((resolve) => setTimeout(resolve, REFRESH_GAP_MS));
    }
    running = false;
  }
  return () => {
    wanted = true;
    if (!running) void run();
  };
}
