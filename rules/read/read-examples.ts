import { getNodeValue } from 'jsonc-parser';
import type { Example } from '../ruleset';
import { itemsOf, type Node, propertiesOf } from './json';
import type { Scope } from './scope';

const FORM = '{ "content": "…", "author": { "postCount": 0 }, "matches": true }';

export function readExamples(node: Node | undefined, { diagnostics }: Scope): Example[] {
  const items = itemsOf(node);
  if (node && !items) diagnostics.error(node, 'INVALID_EXAMPLE', `"examples" is a list. Write [${FORM}].`);
  return (items ?? []).flatMap((item) => {
    const matches = item.type === 'object' ? propertiesOf(item, diagnostics).get('matches') : undefined;
    if (matches?.type !== 'boolean') {
      return (
        diagnostics.error(item, 'INVALID_EXAMPLE', `An example says whether it "matches". Write ${FORM}.`) ??
        []
      );
    }
    const { matches: expected, ...given } = getNodeValue(item) as Record<string, unknown>;
    return { offset: item.offset, matches: expected === true, given };
  });
}
