import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from '../../async/worker';
import { isTransient, messageOf, OperatorError } from '../../errors';
import type { Logger } from '../../telemetry';
import { Connection } from '../connection';
import { Cluster, DATABASE_USER } from './cluster';
import { clusterName, stopLeftoverServer, takeOver } from './takeover';

export interface EmbeddedPostgres {
  url: string;
  stop(): Promise<void>;
}

const isAlive = (child: ChildProcess) => child.exitCode === null && child.signalCode === null;

/** A real PostgreSQL on loopback that lives as long as this process, and is started again if it dies. */
export async function startEmbeddedPostgres(
  dataDirectory: string,
  logger: Logger,
): Promise<EmbeddedPostgres> {
  const { cluster, password, release } = await prepare(dataDirectory);
  const port = await freePort();
  const url = `postgres://${DATABASE_USER}:${password}@127.0.0.1:${port}/postgres`;
  let server = await launch(cluster, port, url);

  const restartIfDead = async () => {
    if (isAlive(server)) return false;
    logger.warn('The embedded PostgreSQL has stopped; starting it again');
    await stopLeftoverServer(cluster.directory);
    server = await launch(cluster, port, url);
    return false;
  };
  const supervisor = new Worker({ name: 'Restarting PostgreSQL', everyMs: 500, step: restartIfDead }, logger);
  supervisor.start();

  return {
    url,
    async stop() {
      await supervisor.stop();
      if (isAlive(server) && server.kill('SIGINT')) await once(server, 'exit');
      release();
    },
  };
}

/** Deletes the database in a folder, unless a Beadle is using it. */
export async function discardEmbeddedPostgres(dataDirectory: string): Promise<void> {
  if (!existsSync(dataDirectory)) return;
  const { cluster, release } = await prepare(dataDirectory);
  rmSync(cluster.directory, { recursive: true, force: true, maxRetries: 5 });
  release();
}

async function prepare(dataDirectory: string) {
  try {
    const cluster = new Cluster(dataDirectory);
    const release = await takeOver(dataDirectory, cluster.directory);
    await cluster.createIfMissing();
    return { cluster, password: cluster.password, release };
  } catch (error) {
    if (error instanceof OperatorError) throw error;
    throw new OperatorError(
      `Cannot keep data in ${dataDirectory}: ${messageOf(error)}. Check BEADLE_DATA_DIR.`,
    );
  }
}

async function launch(cluster: Cluster, port: number, url: string): Promise<ChildProcess> {
  const server = cluster.runServer({
    port,
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
    cluster_name: clusterName(cluster.directory),
    max_connections: 200,
    shared_buffers: `${cacheMegabytes()}MB`,
    // After each checkpoint, a page's first change logs all of it, and a large index has many pages.
    checkpoint_timeout: '15min',
    max_wal_size: '4GB',
    log_checkpoints: 'off',
  });
  await once(server, 'spawn');
  const watchdog = spawn(process.execPath, [join(__dirname, 'watchdog.js'), String(server.pid)], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
    windowsHide: true,
  });
  server.once('exit', () => watchdog.kill('SIGKILL'));

  // Recovery after a crash takes as long as it takes.
  while (!(await acceptsConnections(url))) {
    if (!isAlive(server)) throw cluster.failure('did not start');
    await sleep(25);
  }
  return server;
}

/** An eighth of the machine's or the container's memory. It is taken only as the data grows. */
function cacheMegabytes(): number {
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(4096, Math.max(128, Math.floor(bytes / 8 / 2 ** 20)));
}

async function acceptsConnections(url: string): Promise<boolean> {
  const client = new Connection(url);
  try {
    await client.connect();
    return true;
  } catch (error) {
    if (isTransient(error)) return false;
    throw new OperatorError(`The embedded PostgreSQL refused Beadle: ${messageOf(error)}.`);
  } finally {
    await client.end();
  }
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
