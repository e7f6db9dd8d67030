import { Button } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { Download, X } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { Connection } from '../api/hooks';
import { type CsvColumns, toCsv } from './csv';
import { download } from './download';
import { count, formatNumber } from './format';
import { notifyDone, notifyFailure } from './notify';

const MOST_ROWS = 20_000;

interface ExportButtonProps<Item> {
  /** Begins the file's name. */
  name: string;
  columns: CsvColumns<Item>;
  fetchPage: (
    page: { first: number; after: string | null },
    signal: AbortSignal,
  ) => Promise<Connection<Item>>;
}

/** Saves all that a list's filters admit, and not only the rows on show. */
export function ExportButton<Item>({ name, columns, fetchPage }: ExportButtonProps<Item>) {
  const [fetched, setFetched] = useState<number>();
  const running = useRef<AbortController>(null);
  useEffect(() => () => running.current?.abort(), []);

  async function save(signal: AbortSignal) {
    const items: Item[] = [];
    let after: string | null = null;
    do {
      setFetched(items.length);
      const { nodes, pageInfo }: Connection<Item> = await fetchPage({ first: 200, after }, signal);
      items.push(...nodes);
      after = pageInfo.hasNextPage ? pageInfo.endCursor : null;
    } while (after && items.length < MOST_ROWS);

    download(`${name}-${new Date().toISOString().slice(0, 10)}.csv`, 'text/csv', toCsv(items, columns));
    if (!after) return notifyDone(`Exported ${count(items.length, 'row')}.`);
    const message = `Only the newest ${count(items.length, 'row')} were exported. Filter by date to get the rest.`;
    notifications.show({ message, color: 'yellow', autoClose: false });
  }

  function start() {
    const { signal } = (running.current = new AbortController());
    void save(signal)
      .catch((error: unknown) => signal.aborted || notifyFailure(error))
      .finally(() => setFetched(undefined));
  }

  return fetched === undefined ? (
    <Button variant="default" leftSection={<Download size={15} />} onClick={start}>
      Export CSV
    </Button>
  ) : (
    <Button variant="default" leftSection={<X size={15} />} onClick={() => running.current?.abort()}>
      Stop at {formatNumber(fetched)} rows
    </Button>
  );
}
