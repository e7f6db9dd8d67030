import { Client } from '../cli/client';
import { Traffic } from '../cli/demo/traffic';
import { median, rounded } from './measure';
import type { Running } from './rig';

const POST_LENGTH = 1024;
const BATCH = 200;
const ROUNDS = 12;

const SUBMIT =
  'mutation ($inputs: [PostInput!]!) { submitPosts(inputs: $inputs) { inspection { verdict } } }';

const measuring = (...attributes: string[]) =>
  JSON.stringify({
    post: attributes.map((name) => ({ rules: [{ all: [[name, '<', 0]] }], actions: ['report'] })),
  });

async function forumWith({ url, client }: Running, name: string, source: string): Promise<Client> {
  const { secret } = await client.request<{ secret: string }>(
    'mutation ($name: String!) { createForum(name: $name) { secret } }',
    { name },
  );
  const forum = new Client({ url, token: secret });
  await forum.request('mutation ($source: String!) { publishRuleset(source: $source) { version } }', {
    source,
  });
  return forum;
}

/** Processor time for each 1 KB post, with the cheapest of rulesets and with both scores besides. Batches make the rest as cheap as it gets. */
export async function scoringCost(beadle: Running) {
  const forums = [
    await forumWith(beadle, 'unscored', measuring('text:length')),
    await forumWith(beadle, 'scored', measuring('text:length', 'local:spam', 'local:toxicity')),
  ];
  const traffic = new Traffic(2, 1000);
  function longPost() {
    const { post } = traffic.next();
    let content = '';
    while (content.length < POST_LENGTH) content += `${traffic.next().post.content} `;
    return { ...post, content: content.slice(0, POST_LENGTH) };
  }

  const times = forums.map((): number[] => []);
  for (let round = -2; round < ROUNDS; round++) {
    const inputs = Array.from({ length: BATCH }, longPost);
    for (const [index, forum] of forums.entries()) {
      const before = await beadle.metric('process_cpu_seconds_total');
      await forum.request(SUBMIT, { inputs });
      const seconds = (await beadle.metric('process_cpu_seconds_total')) - before;
      if (round >= 0) times[index]?.push((seconds * 1000) / BATCH);
    }
  }
  const [restMs = NaN, wholeMs = NaN] = times.map(median);
  return { scoringMs: rounded(wholeMs - restMs), restMs: rounded(restMs) };
}
