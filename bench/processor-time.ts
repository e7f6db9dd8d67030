import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';

/** Milliseconds of processor time. The rest is nearly all PostgreSQL's. */
interface Spent {
  server: number;
  clients: number;
  rest: number;
}

const MS_IN_A_TICK = 10;

/** Only Linux says it of another process. */
function spentBy(pid: number): number {
  if (process.platform !== 'linux') return NaN;
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').replace(/.*\) /, '').split(' ');
  return (Number(fields[11]) + Number(fields[12])) * MS_IN_A_TICK;
}

function soFar(serverPid: number): Spent {
  const all = cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys + times.irq, 0);
  const [server, clients] = [spentBy(serverPid), spentBy(process.pid)];
  return { server, clients, rest: all - server - clients };
}

/** Adds what each request of the work cost. */
export async function withCost<Result extends { requests: number }>(
  serverPid: number,
  work: () => Promise<Result>,
) {
  const before = soFar(serverPid);
  const result = await work();
  const after = soFar(serverPid);
  const each = (part: keyof Spent) => (after[part] - before[part]) / result.requests;
  return { ...result, serverCpuMs: each('server'), clientCpuMs: each('clients'), otherCpuMs: each('rest') };
}
