import { entryOf } from '../../../platform/collections';
import { splitAttribute } from '../../../rules/attribute-names';
import type { Slot } from '../../../rules/plan';
import type { Catalogue } from '../catalogue/catalogue';
import type { Assessor } from './assessor';

/** One attribute as one assessor of its chain is asked for it. */
export interface Source {
  /** Without the assessment's name. */
  own: string;
  change: boolean;
  /** It is asked only if this one did not know. */
  before: Assessor | undefined;
  isLastResort: boolean;
}

const known = new WeakMap<readonly Slot[], Map<Assessor, Source[]>>();

/** What each assessor can give of these slots. It is worked out once for a plan, not for each inspection. */
export function sourcesOf(
  slots: readonly Slot[],
  catalogue: Catalogue,
): ReadonlyMap<Assessor, readonly Source[]> {
  let sources = known.get(slots);
  if (sources) return sources;

  known.set(slots, (sources = new Map<Assessor, Source[]>()));
  for (const { attribute, change } of slots) {
    const [, own] = splitAttribute(attribute.name);
    const chain = catalogue.assessorsOf(attribute.name);
    for (const [place, assessor] of chain.entries()) {
      const source = { own, change, before: chain[place - 1], isLastResort: place === chain.length - 1 };
      entryOf(sources, assessor, () => []).push(source);
    }
  }
  return sources;
}
