import type { ServerResponse } from 'node:http';
import type { ExecutionResult } from 'graphql';
import { print } from 'graphql-sse';
import { isStream } from '../async/streams';
import type { ResultStream } from '../graphql/subscribe-afresh';
import { Outflow } from './outflow';
import { recordOf } from './request-record';

const HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  'cache-control': 'no-cache',
  // Proxies would otherwise hold events back, to compress or to buffer them.
  'content-encoding': 'none',
  'x-accel-buffering': 'no',
};
const KEEP_ALIVE = ':\n\n';
const KEEP_ALIVE_MS = 12_000;

/**
 * Sends results by graphql-sse's protocol, one operation to a connection.
 * Its own handler would read the source as fast as it can, and keep all that the client has yet to read.
 */
export async function sendEventStream(
  response: ServerResponse,
  results: ResultStream | ExecutionResult,
): Promise<void> {
  const record = recordOf(response);
  record.finish(200);
  const end = () => void (isStream(results) && results.return().catch(() => undefined));
  if (response.destroyed) return end();
  response.once('close', end);

  const outflow = new Outflow(response, () => {
    record.dropped('unreadSeconds');
    response.destroy();
  });
  const send = (text: string) => outflow.send(() => response.write(text));
  response.writeHead(200, HEADERS).write(KEEP_ALIVE);
  const keepingAlive = setInterval(() => void send(KEEP_ALIVE), KEEP_ALIVE_MS);
  try {
    for await (const data of isStream(results) ? results : [results])
      await send(print({ event: 'next', data }));
  } finally {
    clearInterval(keepingAlive);
  }
  response.end(print({ event: 'complete', data: null }));
}
