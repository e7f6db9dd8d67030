import { DEFAULT_PERSPECTIVE_SOURCE, PERSPECTIVE_SOURCES } from '../../../../rules/perspective-source';
import { isList, objectIn, parseSource, type Properties, same } from '../source/tree';
import { PERSPECTIVE_SOURCE } from './glossary';
import { type Conditional, conditionalsOf } from './parts';
import { spellOut } from './wording';

export interface ConditionalDifference {
  before?: Conditional;
  after?: Conditional;
}

export interface SettingDifference {
  name: string;
  /** Of entries, for a setting that has some. */
  added: number;
  removed: number;
  /** In words, for a setting that is one choice of several. */
  choice?: { from: string; to: string };
}

function conditionalDifferences(before: Properties, after: Properties): ConditionalDifference[] {
  const old = new Set(conditionalsOf(before));
  function claim(fresh: Conditional, fits: (each: Conditional) => boolean) {
    const found = [...old].find((each) => each.contentType === fresh.contentType && fits(each));
    if (found) old.delete(found);
    return found;
  }
  const changed = conditionalsOf(after)
    .filter((fresh) => !claim(fresh, ({ properties }) => same(properties, fresh.properties)))
    .map((fresh) => ({ after: fresh, before: claim(fresh, ({ name }) => name === fresh.name) }));
  return [...changed, ...[...old].map((each) => ({ before: each }))];
}

/** Each setting by a readable name, and each part of a word list as one of its own. */
function settingsOf(ruleset: Properties): Map<string, unknown> {
  const { lists, perspectiveSource = DEFAULT_PERSPECTIVE_SOURCE, ...others } = objectIn(ruleset.$settings);
  const source = PERSPECTIVE_SOURCES.find((each) => each === perspectiveSource);
  return new Map([
    ['source of Perspective’s scores', source ? PERSPECTIVE_SOURCE[source].title : perspectiveSource],
    ...Object.entries(others).map(([name, value]) => [spellOut(name), value] as const),
    ...Object.entries(objectIn(lists)).flatMap(([list, parts]) =>
      Object.entries(objectIn(parts)).map(([part, value]) => [`list “${list}”, ${part}`, value] as const),
    ),
  ]);
}

function settingDifferences(before: Properties, after: Properties): SettingDifference[] {
  const [old, fresh] = [settingsOf(before), settingsOf(after)];
  const entries = (value: unknown) => new Set(isList(value) ? value.map((each) => JSON.stringify(each)) : []);
  const missing = (from: Set<string>, to: Set<string>) => [...from].filter((each) => !to.has(each)).length;
  return [...new Set([...fresh.keys(), ...old.keys()])]
    .filter((name) => !same(old.get(name), fresh.get(name)))
    .map((name) => {
      const [from, to] = [old.get(name), fresh.get(name)];
      const [was, is] = [entries(from), entries(to)];
      const choice = typeof from === 'string' && typeof to === 'string' ? { from, to } : undefined;
      return { name, added: missing(is, was), removed: missing(was, is), choice };
    });
}

/** What one ruleset does differently from another. Undefined if either cannot be read. */
export function differencesBetween(beforeSource: string, afterSource: string) {
  const [{ value: before }, { value: after }] = [parseSource(beforeSource), parseSource(afterSource)];
  if (!before || !after) return undefined;
  return { conditionals: conditionalDifferences(before, after), settings: settingDifferences(before, after) };
}
