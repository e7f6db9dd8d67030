import { once } from 'node:events';
import { get } from 'node:http';
import { sendEventStream } from '../../platform/http/event-stream';
import { HttpServer } from '../../platform/http/http-server';
import { createLogger, Metrics } from '../../platform/telemetry';
import { lower } from '../support/limits';

test('the source of a client that does not read is held back, and then ended', async () => {
  lower({ unreadSeconds: 0.5 });
  const [available, text] = [200, 'x'.repeat(1_000_000)];
  let ended;
  const made = new Promise((resolve) => (ended = resolve));
  async function* events() {
    let count = 0;
    try {
      while (++count < available) yield { data: { text } };
    } finally {
      ended(count);
    }
  }
  const server = new HttpServer(createLogger('silent'), new Metrics());
  server.route('/', (_, response) => sendEventStream(response, events()));
  const [response] = await once(get(await server.listen('127.0.0.1', 0)), 'response');
  response.on('error', () => {});

  // The operating system holds a few megabytes.
  await expect(made.finally(() => server.close())).resolves.toBeLessThan(available / 4);
});
