import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { parse } from 'graphql';
import { ApiError } from '../../platform/errors';
import { remoteSubgraph } from '../../platform/graphql/remote-subgraph';
import { sendJson, STATUSES } from '../../platform/http/messages';
import { SERVICE_VIEWER } from '../../platform/viewer';

const MUTATION = { document: parse('mutation { warn }'), viewer: SERVICE_VIEWER };
const SUBSCRIPTION = { document: parse('subscription { tick }'), viewer: SERVICE_VIEWER };
const UNAVAILABLE = { errors: [{ extensions: { code: 'UNAVAILABLE' } }] };

let server, subgraph, answer, requests;

beforeEach(async () => {
  requests = 0;
  server = createServer(async (request, response) => {
    await text(request);
    requests++;
    answer(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  subgraph = remoteSubgraph('user', `http://127.0.0.1:${server.address().port}`, 'secret');
});
afterEach(() => server.close().closeAllConnections());

const dieAfter = (part, headers) => (response) =>
  response.writeHead(200, headers).write(part, () => response.destroy());

test.each([
  ['dies before it answers', (response) => response.destroy()],
  ['resets the connection', (response) => response.socket.resetAndDestroy()],
  ['dies in mid-answer', dieAfter('{"data":{"wa', { 'content-length': 22 })],
  ['dies before the end of an answer that reads as whole', dieAfter('{"data":{"warn":true}}')],
  ['is behind a proxy that fails', (response) => response.writeHead(500).end('<h1>Error</h1>')],
  ['is behind a proxy that redirects', (response) => response.writeHead(307, { location: '/again' }).end()],
])('a service that %s is unavailable, and is not sent the mutation again', async (_, failure) => {
  const works = (response) => sendJson(response, 200, { data: { warn: true } });
  // On a connection that has been used, where some clients retry by themselves.
  answer = works;
  await subgraph.execute(MUTATION);
  await new Promise(setImmediate);

  answer = failure;
  expect(await subgraph.execute(MUTATION)).toMatchObject(UNAVAILABLE);

  answer = works;
  expect(await subgraph.execute(MUTATION)).toEqual({ data: { warn: true } });
  expect(requests).toBe(3);
});

test.each(['LIMIT_EXCEEDED', 'INTERNAL_SERVER_ERROR'])(
  "a service's own %s is no outage, so the work is not retried for ever",
  async (code) => {
    answer = (response) =>
      sendJson(response, STATUSES[code], { errors: [new ApiError(code, 'Not this one.')] });

    expect(await subgraph.execute(MUTATION)).toMatchObject({ errors: [{ extensions: { code } }] });
  },
);

test.each(['destroy', 'end'])(
  'a stream cut in mid-event by %s gives the whole events, then an error',
  async (cut) => {
    let open;
    answer = (response) => {
      open = response.writeHead(200, { 'content-type': 'text/event-stream' });
      open.write('event: next\ndata: {"data":{"tick":1}}\n\n');
    };
    const stream = await subgraph.subscribe(SUBSCRIPTION);
    expect((await stream.next()).value).toEqual({ data: { tick: 1 } });

    open.write('event: next\ndata: {"data":', () => open[cut]());

    expect((await stream.next()).value).toMatchObject(UNAVAILABLE);
    expect((await stream.next()).done).toBe(true);
    expect(requests).toBe(1);
  },
);
