import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { eventually } from './eventually';

export const ROOT = join(__dirname, '..', '..');
export const MAIN = join(ROOT, 'dist', 'cli', 'main.js');

/** The split layout starts eight processes at once. */
const STARTING_MS = 100_000;

const running = new Set();

export const scratchFolder = () => mkdtempSync(join(process.env.TEST_SCRATCH, 'case-'));

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Starts the built command line with no settings but those given. */
export function launch(args, env = {}, { command = [process.execPath, MAIN], ...options } = {}) {
  const child = spawn(command[0], [...command.slice(1), ...args], {
    cwd: scratchFolder(),
    env: { PATH: process.env.PATH, ...env },
    ...options,
  });
  const handle = {
    child,
    stdout: '',
    stderr: '',
    exited: once(child, 'close').then(([status]) => {
      running.delete(handle);
      return { status, stdout: handle.stdout, stderr: handle.stderr };
    }),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return handle.exited;
    },
    /** Resolves with the address in the banner. */
    async ready(patienceMs = STARTING_MS) {
      const address = () => /^Beadle is .* at (\S+)$/m.exec(handle.stdout)?.[1];
      await eventually(() => expect(address() || !running.has(handle)).toBeTruthy(), patienceMs);
      if (!address()) throw new Error(`Beadle ended: ${handle.stderr}`);
      return address();
    },
  };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (handle[name] += text));
  running.add(handle);
  return handle;
}

export const runCli = (args, env) => launch(args, env).exited;

export const stopAll = () => Promise.all([...running].map((handle) => handle.stop()));

export async function listenAnywhere() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { port: server.address().port, close: () => once(server.close(), 'close') };
}

export async function freePorts(count) {
  const taken = await Promise.all(Array.from({ length: count }, listenAnywhere));
  await Promise.all(taken.map(({ close }) => close()));
  return taken.map(({ port }) => port);
}
