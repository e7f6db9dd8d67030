import { visit } from 'jsonc-parser';
import { type Edit, insert, inTurn, set } from './edits';
import { setEntries } from './entries';
import { isList, isObject, isScalar, objectIn, parseSource, type Path, same, textIn } from './tree';

/** Undefined stands for a change that clashes with theirs. */
type Step = Edit | undefined;

function commentsIn(source: string): string[] {
  const comments: string[] = [];
  visit(source, { onComment: (offset, length) => void comments.push(source.slice(offset, offset + length)) });
  return comments;
}

function entrySteps(path: Path, base: string[], mine: string[], theirs: string[]): Step[] {
  const [had, kept, known] = [new Set(base), new Set(mine), new Set(theirs)];
  const staying = theirs.filter((entry) => kept.has(entry) || !had.has(entry));
  return [setEntries(path, [...staying, ...mine.filter((entry) => !had.has(entry) && !known.has(entry))])];
}

/** Both may have added to the end. An item that both changed is merged only if its name shows that it is one item. */
function itemSteps(path: Path, base: unknown[], mine: unknown[], theirs: unknown[]): Step[] {
  if (mine.length < base.length || theirs.length < base.length) return [undefined];
  const changed = base.flatMap((item, index) => {
    const sides = [mine[index], theirs[index]];
    const { name } = objectIn(item);
    const isOneItem = name !== undefined && sides.every((side) => objectIn(side).name === name);
    const isSafe = isOneItem || sides.some((side) => same(side, item));
    return isSafe ? steps([...path, index], item, mine[index], theirs[index]) : [undefined];
  });
  const theirEnd = theirs.slice(base.length);
  const added = mine.slice(base.length).filter((item) => !theirEnd.some((other) => same(item, other)));
  return [...changed, insert(path, Infinity, added)];
}

function steps(path: Path, base: unknown, mine: unknown, theirs: unknown): Step[] {
  if (same(mine, base) || same(mine, theirs)) return [];
  if (isObject(mine) && isObject(theirs)) {
    const old = objectIn(base);
    return Object.keys({ ...old, ...mine }).flatMap((key) =>
      steps([...path, key], old[key], mine[key], theirs[key]),
    );
  }
  const old = base ?? [];
  // Rules are not taken apart: half of each person's would be a rule that neither wrote.
  if (isList(old) && isList(mine) && isList(theirs) && (path.length === 1 || path[0] === '$settings')) {
    const isOfWords = [old, mine, theirs].every((list) => list.every(isScalar));
    if (isOfWords) return entrySteps(path, old.map(textIn), mine.map(textIn), theirs.map(textIn));
    if (!same(theirs, base) || mine.length >= old.length) return itemSteps(path, old, mine, theirs);
  }
  return [same(theirs, base) ? set(path, mine) : undefined];
}

/**
 * Makes my changes again on their text, for when lines clash though meanings do not: both of us added a
 * word to one list. Undefined if they do clash, or if a comment of either would be lost.
 */
export function replay(base: string, mine: string, theirs: string): string | undefined {
  const [old, own, other] = [base, mine, theirs].map((source) => parseSource(source).value);
  if (!old || !own || !other || !same(commentsIn(base), commentsIn(mine))) return undefined;
  const edits = steps([], old, own, other);
  if (!edits.every((edit) => edit !== undefined)) return undefined;
  const merged = inTurn(...edits)(theirs);
  return same(commentsIn(merged), commentsIn(theirs)) ? merged : undefined;
}
