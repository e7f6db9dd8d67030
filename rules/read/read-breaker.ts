import { type BreakerSettings, DEFAULT_BREAKER, MINIMUM_RANGE } from '../breaker';
import type { Diagnostics } from './diagnostics';
import { type Node, propertiesOf } from './json';

const FORM = 'Write true, false, or { "share": 0.3, "minimum": 100 }.';

export function readBreaker(node: Node | undefined, diagnostics: Diagnostics): BreakerSettings {
  if (!node) return DEFAULT_BREAKER;
  if (node.type === 'boolean') return { ...DEFAULT_BREAKER, watches: node.value ? 'always' : 'never' };
  if (node.type !== 'object')
    return diagnostics.error(node, 'INVALID_BREAKER', `This is not a breaker. ${FORM}`) ?? DEFAULT_BREAKER;

  const properties = propertiesOf(node, diagnostics, ['share', 'minimum']);
  function read(name: string, fits: (value: number) => boolean, problem: string): number | undefined {
    const given = properties.get(name);
    if (!given) return undefined;
    return given.type === 'number' && fits(given.value as number)
      ? (given.value as number)
      : diagnostics.error(given, 'INVALID_BREAKER', `"${name}" is ${problem}.`);
  }

  const [least, most] = MINIMUM_RANGE;
  const share = read(
    'share',
    (value) => value > 0 && value <= 1,
    'a number above 0 and up to 1. For 30%, write 0.3',
  );
  const minimum = read(
    'minimum',
    (value) => Number.isInteger(value) && value >= least && value <= most,
    `a whole number of events, from ${least} to ${most}`,
  );
  return { watches: 'always', share: share ?? null, minimum: minimum ?? DEFAULT_BREAKER.minimum };
}
