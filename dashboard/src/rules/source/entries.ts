import { diffArrays } from 'diff';
import { getNodeValue } from 'jsonc-parser';
import { type Edit, editing, insert, inTurn, replacing } from './edits';
import { print, styleOf } from './layout';
import { removal } from './splice';
import { nodeAt, parseSource, type Path, textIn } from './tree';

/** Lists that differ by more are not compared, as that takes quadratic time. */
const MOST_DIFFERENCES = 1000;

/** Each stretch that differs: where it starts in the old list, how many go, and what comes. */
function stretchesBetween(old: string[], entries: string[]) {
  const changes = diffArrays(old, entries, { maxEditLength: MOST_DIFFERENCES });
  if (!changes) {
    const shared = old.findIndex((entry, index) => entry !== entries[index]);
    const start = shared < 0 ? old.length : shared;
    return [{ start, gone: old.length - start, fresh: entries.slice(start) }];
  }
  let stretch = { start: 0, gone: 0, fresh: [] as string[] };
  const stretches = [stretch];
  for (const { added, removed, value } of changes) {
    if (added) stretch.fresh = [...stretch.fresh, ...value];
    else if (removed) stretch.gone += value.length;
    else
      stretches.push((stretch = { start: stretch.start + stretch.gone + value.length, gone: 0, fresh: [] }));
  }
  return stretches.filter(({ gone, fresh }) => gone + fresh.length > 0);
}

/**
 * Makes a list hold these entries, touching only those that differ. So comments stay among a thousand
 * words, and an entry keeps the form that it was written in.
 */
export function setEntries(
  list: Path,
  entries: string[],
  { read = textIn, write = (entry: string): unknown => entry } = {},
): Edit {
  return (source) => {
    const node = nodeAt(parseSource(source).root, list);
    const old = node?.type === 'array' ? (node.children ?? []).map((item) => read(getNodeValue(item))) : [];
    const style = styleOf(source);
    const rewritten = new Map<number, string>();
    const dropped = new Set<number>();
    const insertions: Edit[] = [];
    for (const { start, gone, fresh } of stretchesBetween(old, entries)) {
      for (let step = 0; step < gone; step++) {
        const entry = fresh[step];
        if (entry === undefined) dropped.add(start + step);
        else rewritten.set(start + step, print(write(entry), '', style));
      }
      insertions.unshift(insert(list, start + gone - dropped.size, fresh.slice(gone).map(write)));
    }
    return inTurn(
      editing(list, ({ children = [] }) =>
        children.flatMap((item, index) => {
          const text = rewritten.get(index);
          return text === undefined ? [] : replacing(item, text);
        }),
      ),
      editing(list, (each, text) => (dropped.size > 0 ? removal(text, each, dropped) : [])),
      ...insertions,
    )(source);
  };
}
