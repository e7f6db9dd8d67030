import { readFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { entryOf, indexBy } from '../platform/collections';
import type { BenchForum } from './bench-forum';
import { rounded } from './measure';
import type { Running } from './rig';

const MOST_LINES = 14;

/** Microseconds for each post, by part. */
type Costs = Record<string, number>;

/** In the microseconds of the clock that V8's profiler reads. */
const profilerNow = () => Number(process.hrtime.bigint() / 1000n);

/** Runs each load once to warm up, and once more for its profile. It stops Beadle, which then writes `file`. */
export async function profileOf(
  { beadle }: BenchForum,
  file: string,
  loads: Record<string, () => Promise<{ requests: number }>>,
) {
  const runs = [];
  for (const [name, load] of Object.entries(loads)) {
    await load();
    await beadle.sql('SELECT pg_stat_statements_reset()');
    const from = profilerNow();
    const { requests } = await load();
    runs.push({
      name,
      from,
      until: profilerNow(),
      requests,
      postgres: await statementCosts(beadle, requests),
    });
  }
  await beadle.stop();
  return Object.fromEntries(
    runs.map(({ name, from, until, requests, postgres }) => [
      name,
      { node: threadCosts(file, from, until, requests), postgres },
    ]),
  );
}

function leading(spent: Iterable<readonly [part: string, microseconds: number]>, posts: number): Costs {
  const totals = new Map<string, number>();
  for (const [part, microseconds] of spent) totals.set(part, (totals.get(part) ?? 0) + microseconds / posts);
  const parts = [...totals].sort(([, one], [, other]) => other - one);
  const rest = parts.splice(MOST_LINES);
  parts.push([`${rest.length} others`, rest.reduce((sum, [, each]) => sum + each, 0)]);
  return Object.fromEntries(parts.map(([part, each]) => [part, rounded(each)]));
}

/** Where PostgreSQL's time went: planning and running, triggers included, commits not. */
async function statementCosts({ sql }: Running, posts: number): Promise<Costs> {
  const rows = await sql<{ query: string; ms: number }>(`
    SELECT query, total_plan_time + total_exec_time AS ms FROM pg_stat_statements`);
  return leading(
    rows.map(({ query, ms }) => [nameOf(query), ms * 1000]),
    posts,
  );
}

function nameOf(query: string): string {
  const [, verb, written] = /(INSERT|UPDATE|DELETE) (?:INTO |FROM )?beadle_(\w+\.\w+)/.exec(query) ?? [];
  const [, read] = /FROM beadle_(\w+\.\w+)/.exec(query) ?? [];
  if (written) return `${verb} ${written}`;
  return read ? `SELECT ${read}` : 'No table';
}

/** Where the main thread's time went between two moments, from a file of `node --cpu-prof`. */
function threadCosts(file: string, from: number, until: number, posts: number): Costs {
  const {
    nodes,
    startTime,
    samples = [],
    timeDeltas = [],
  } = JSON.parse(readFileSync(file, 'utf8')) as Profiler.Profile;
  const byId = indexBy(nodes, ({ id }) => id);
  const callers = new Map(nodes.flatMap(({ id, children = [] }) => children.map((child) => [child, id])));
  const parts = new Map<number, string>();
  // A native function counts for its caller.
  const partOf = (id: number): string =>
    entryOf(parts, id, () => {
      const { url = '', functionName = '' } = byId.get(id)?.callFrame ?? {};
      if (functionName.startsWith('writev')) return 'Writing to sockets';
      if (functionName.startsWith('(')) return functionName;
      return url ? ownerOf(url) : partOf(callers.get(id) ?? id);
    });

  let now = startTime;
  const spent = samples.flatMap((id, index) => {
    const microseconds = timeDeltas[index] ?? 0;
    now += microseconds;
    return now > from && now < until && partOf(id) !== '(idle)' ? [[partOf(id), microseconds] as const] : [];
  });
  return leading(spent, posts);
}

/** A package, one of Beadle's folders, or Node itself. */
function ownerOf(url: string): string {
  const [, owner = 'Node'] =
    /.*node_modules\/(pg|(?:@[^/]+\/)?[^/]+)/.exec(url) ?? /.*\/dist\/((?:services\/)?[^/]+)/.exec(url) ?? [];
  return owner;
}
