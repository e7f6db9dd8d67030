import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { SERVICES } from '../../gateway/services';
import { launch, MAIN } from '../support/processes';
import { ON_LOOPBACK } from '../support/providers';
import { PATIENCE_MS } from './patience';

export const OPERATOR_TOKEN = 'operator';

const COMMAND = [process.execPath, '--require', join(__dirname, 'end-with-test.js'), MAIN];
const PINO_ERROR = 50;

/** For each process, the parts that it hosts. None stands for all. */
export const LAYOUTS = {
  'two replicas': { 'replica 1': [], 'replica 2': [] },
  'the split layout': Object.fromEntries(
    ['gateway', ...SERVICES.map(({ name }) => name)].map((name) => [name, [name]]),
  ),
};

/** Beadle's processes on one database. Each keeps its address when it is started again. */
export class Deployment {
  running = new Map();
  /** Every process that there has been. */
  launched = [];
  hasEnded = false;

  static async plan(layout, databaseUrl) {
    const ports = new Set();
    while (ports.size < Object.keys(layout).length) ports.add(await quietPort());
    return new Deployment(layout, databaseUrl, [...ports]);
  }

  constructor(
    readonly layout,
    readonly databaseUrl,
    readonly ports,
  ) {}

  get names() {
    return Object.keys(this.layout);
  }

  get gateways() {
    return this.names.filter((name) => this.hosts(name, 'gateway')).map((name) => this.addressOf(name));
  }

  hosts(name, part) {
    return this.layout[name].length === 0 || this.layout[name].includes(part);
  }

  addressOf(name) {
    return `http://127.0.0.1:${this.ports[this.names.indexOf(name)]}`;
  }

  start(names = this.names) {
    if (this.hasEnded) throw new Error('The test is over.');
    const serviceUrls = this.names.flatMap((name) =>
      this.layout[name].map((part) => `${part}=${this.addressOf(name)}`),
    );
    return Promise.all(
      names.map((name) => {
        const settings = {
          ...ON_LOOPBACK,
          PORT: new URL(this.addressOf(name)).port,
          DATABASE_URL: this.databaseUrl,
          BEADLE_ADMIN_TOKEN: OPERATOR_TOKEN,
          BEADLE_SERVICE_SECRET: 'a-secret-that-the-services-share',
          BEADLE_SERVICE_URLS: serviceUrls.join(),
        };
        const handle = launch(['serve', ...this.layout[name]], settings, { command: COMMAND });
        this.running.set(name, handle);
        this.launched.push({ name, handle });
        return handle.ready(PATIENCE_MS);
      }),
    );
  }

  /** The signals are sent before this returns. Resolves with how each process ended. */
  stop(signal, names = this.names) {
    return Promise.all(
      names.map(async (name) => {
        const handle = this.running.get(name);
        this.running.delete(name);
        const { status } = await handle.stop(signal);
        return handle.child.signalCode ?? status;
      }),
    );
  }

  /** Kills what is left. A fault that is still under way can start nothing after this. */
  end() {
    this.hasEnded = true;
    return this.stop('SIGKILL', [...this.running.keys()]);
  }

  /** What any of them has logged as an error, or has written outside the log. */
  get errors() {
    return this.launched.flatMap(({ name, handle }) =>
      errorsIn(handle.stderr).map((line) => `${name}: ${line}`),
    );
  }
}

/** A process that is killed may leave half a line. */
export const errorsIn = (stderr) =>
  stderr
    .split('\n')
    .slice(0, -1)
    .filter((line) => !line.startsWith('{') || isError(JSON.parse(line).level));

const isError = (level) => level >= PINO_ERROR || ['error', 'fatal'].includes(level);

/** Below those that the system gives out, so that nothing else takes it while its process is down. */
async function quietPort() {
  const port = randomInt(20_000, 32_000);
  const probe = createServer().listen(port, '127.0.0.1');
  try {
    await once(probe, 'listening');
  } catch {
    return quietPort();
  }
  await once(probe.close(), 'close');
  return port;
}
