import type { ServerResponse } from 'node:http';
import type { ExecutionResult } from 'graphql';
import { createHandler } from 'graphql-sse';
import { isStream } from '../async/streams';
import type { ResultStream } from '../graphql/subscribe-afresh';
import { Outflow } from './outflow';
import { recordOf } from './request-record';

// The caller has read the request and run the operation. graphql-sse is left the framing and the keep-alives.
const frame = createHandler<null, ResultStream | ExecutionResult>({
  authenticate: () => null,
  onSubscribe: (request) => request.context,
});

/** Sends results by graphql-sse's protocol, one operation to a connection. */
export async function sendEventStream(
  response: ServerResponse,
  results: ResultStream | ExecutionResult,
): Promise<void> {
  const [body, init] = await frame({
    method: 'POST',
    url: '/',
    headers: new Headers({ accept: 'text/event-stream', 'content-type': 'application/json' }),
    body: { query: '{ __typename }' },
    raw: null,
    // graphql-sse knows a result by its "data" key, which a refusal lacks.
    context: isStream(results) ? results : { data: undefined, ...results },
  });
  // nginx would otherwise hold events back.
  response.writeHead(init.status, { ...init.headers, 'x-accel-buffering': 'no' });
  const record = recordOf(response);
  record.finish(init.status);
  if (!body || typeof body === 'string') return void response.end(body);

  const end = () => void body.return(undefined);
  if (response.destroyed) end();
  response.once('close', end);
  const drop = () => {
    record.dropped('unreadSeconds');
    response.destroy();
  };
  const outflow = new Outflow(response, drop);
  for await (const event of body) await outflow.send(() => response.write(event));
  response.end();
}
