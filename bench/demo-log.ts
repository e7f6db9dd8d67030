import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import type { Client } from '../cli/client';
import { Traffic } from '../cli/demo/traffic';
import { untilIdle } from './bench-forum';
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
export async function fill(beadle: Running, inspections: number): Promise<Traffic> {
  const { client } = beadle;
  const traffic = new Traffic(1, inspections / 20);
  await client.request('mutation ($source: String!) { publishRuleset(source: $source) { version } }', {
    source: RULESET,
  });
  await submitAndWait(client, { ...traffic.next().post, content: `Has anyone grown ${RARE_WORD}?` });

  for (let stored = 1; stored < inspections; stored += BATCH) {
    const length = Math.min(BATCH, inspections - stored);
    await client.request(SUBMIT, { inputs: Array.from({ length }, () => traffic.next().post) });
    await untilIdle(beadle);
  }
  return traffic;
}
