import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '../cli/client';
import { Traffic } from '../cli/demo/traffic';
import type { Running } from './rig';

const demo = readFileSync(join(__dirname, '..', '..', 'examples', 'demo.jsonc'), 'utf8');

/** Without its criteria, so that every inspection is a post's, and a backtest has them all to judge. */
export const RULESET = JSON.stringify({ ...(parse(demo) as object), user: undefined });

const BATCH = 1000;
const SUBMIT = 'mutation ($inputs: [PostInput!]!) { submitPosts(inputs: $inputs) { id } }';
const WAIT = 'mutation ($input: PostInput!) { submitPost(input: $input) { inspection { status } } }';

/** One post in all holds it. */
export const RARE_WORD = 'salsify';

export const submitAndWait = (client: Client, input: object) => client.request(WAIT, { input });

/** Has made-up posts inspected, through the API, until the log holds that many inspections. */
export async function fill({ client, sql }: Running, inspections: number): Promise<Traffic> {
  const traffic = new Traffic(1, inspections / 20);
  await client.request('mutation ($source: String!) { publishRuleset(source: $source) { version } }', {
    source: RULESET,
  });
  await submitAndWait(client, { ...traffic.next().post, content: `Has anyone grown ${RARE_WORD}?` });

  const count = async (where: string) =>
    (await sql<{ count: number }>(`SELECT count(*)::int FROM beadle_inspection.inspection WHERE ${where}`))[0]
      ?.count ?? 0;
  const isBusy = async () =>
    (await sql('SELECT FROM beadle_post.submission WHERE awaiting IS NOT NULL LIMIT 1')).length > 0 ||
    (await count('finished_at IS NULL')) > 0;
  for (let stored = 0; stored < inspections; stored = await count('TRUE')) {
    const length = Math.min(BATCH, inspections - stored);
    await client.request(SUBMIT, { inputs: Array.from({ length }, () => traffic.next().post) });
    while (await isBusy()) await sleep(100);
  }
  return traffic;
}
