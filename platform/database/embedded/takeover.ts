import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { OperatorError, systemCode } from '../../errors';

const PATIENCE_MS = 30_000;
/** Above every system's highest process id. */
const NO_PROCESS = 2 ** 31 - 1;
const HAS_PROC = fs.existsSync('/proc/self/stat');

/** Makes a data directory this process's own, after whatever an earlier Beadle left in it. */
export async function takeOver(dataDirectory: string, clusterDirectory: string): Promise<() => void> {
  const ownerFile = join(dataDirectory, 'beadle.pid');
  const [owner = '', ownerStart] = linesOf(ownerFile);
  // A process that was just killed takes a moment to go.
  if (!(await eventually(() => !isRunning(Number(owner), ownerStart), 1000))) {
    throw new OperatorError(
      `Another Beadle (process ${owner}) is using ${dataDirectory}. Stop it, or set BEADLE_DATA_DIR to another folder.`,
    );
  }
  fs.writeFileSync(ownerFile, `${process.pid}\n${startOf(process.pid) ?? ''}\n`);
  await stopLeftoverServer(clusterDirectory);
  return () => fs.rmSync(ownerFile, { force: true });
}

/** Stops a server that outlived its Beadle, and defuses the lock file of one that was killed. */
export async function stopLeftoverServer(clusterDirectory: string): Promise<void> {
  const lockFile = join(clusterDirectory, 'postmaster.pid');
  const server = Number(linesOf(lockFile)[0]);
  if (isRunning(server)) {
    // Without /proc there is no telling whose process that is. PostgreSQL will report the clash.
    if (!HAS_PROC) return void (await eventually(() => !isRunning(server), PATIENCE_MS));
    if (serves(server, clusterDirectory)) {
      process.kill(server, 'SIGINT');
      if (!(await eventually(() => !isRunning(server), PATIENCE_MS))) {
        throw new OperatorError(
          `PostgreSQL (process ${server}) still runs on ${clusterDirectory}. Stop it first.`,
        );
      }
    }
  }
  // PostgreSQL takes any process with the old id, even a zombie, for a live server. The rest of the
  // file stays, because it lets PostgreSQL notice old workers by their shared memory.
  const [, ...rest] = linesOf(lockFile);
  if (rest.length > 0) fs.writeFileSync(lockFile, [NO_PROCESS, ...rest].join('\n'));
  else fs.rmSync(lockFile, { force: true });
}

function linesOf(file: string): string[] {
  try {
    return fs.readFileSync(file, 'utf8').split('\n');
  } catch (error) {
    if (['ENOENT', 'ESRCH'].includes(systemCode(error))) return [];
    throw error;
  }
}

/** When a live process began, which tells it from a later one with the same id. */
function startOf(pid: number): string | undefined {
  const fields = linesOf(`/proc/${pid}/stat`)[0]?.split(') ').at(-1)?.split(' ');
  return fields?.[0] === 'Z' ? undefined : fields?.[19];
}

function isRunning(pid: number, start?: string): boolean {
  if (!(pid > 0) || pid === process.pid) return false;
  if (HAS_PROC) return start ? startOf(pid) === start : startOf(pid) !== undefined;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

function serves(pid: number, directory: string): boolean {
  return linesOf(`/proc/${pid}/cmdline`)
    .join()
    .split('\0')
    .includes(`cluster_name=${clusterName(directory)}`);
}

/** Goes on the server's command line, where a later Beadle can recognise it. */
export function clusterName(directory: string): string {
  const { dev, ino } = fs.statSync(directory);
  return `beadle-${dev}-${ino}`;
}

async function eventually(condition: () => boolean, timeoutMs: number): Promise<boolean> {
  const deadline = Date.now() + timeoutMs;
  while (!condition()) {
    if (Date.now() > deadline) return false;
    await sleep(25);
  }
  return true;
}
