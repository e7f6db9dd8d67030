import { Traffic } from '../cli/demo/traffic';
import { growth } from './measure';
import type { Running } from './rig';

const TRY =
  'query ($input: PostInput!) { tryPost(input: $input, attributes: ["waves:duplicates(30d)"]) { attributes { value } } }';

/** The made-up posts share a few dozen sentences, so each of them is in the middle of a wave. */
const TEXTS = {
  'A new text': 'Nobody has mentioned the heron that stands by the allotment gate at dusk every Thursday.',
  'A text in a wave': new Traffic(1, 1000).next().post.content,
};

/** What it takes to try a post and count its near-duplicates, with a small history and a large one. */
export async function waveCosts(small: Running, large: Running) {
  const costs = [];
  for (const [text, content] of Object.entries(TEXTS)) {
    const input = { content, author: { id: 'visitor' } };
    const tries = [small, large].map(
      ({ client }) =>
        () =>
          client.request(TRY, { input }),
    );
    costs.push({ text, ...(await growth(tries, 100)) });
  }
  return costs;
}
