import { getNodeValue, type Node } from 'jsonc-parser';
import { indentAt, print, slotsOf, styleOf } from './layout';
import { applySplices, exchange, insertion, removal, type Splice } from './splice';
import { nodeAt, parseSource, same, type Path } from './tree';

/** A change to a ruleset's text that leaves every other byte as it is. Broken JSON is never changed. */
export type Edit = (source: string) => string;

/** A new property goes where people expect to read it. */
const ORDER = ['$schema', '$settings', 'name', 'description', 'mode', 'breaker', 'events', 'rules'];

export const inTurn =
  (...edits: Edit[]): Edit =>
  (source) =>
    edits.reduce((text, edit) => edit(text), source);

export function editing(path: Path, change: (node: Node, source: string) => Splice[]): Edit {
  return (source) => {
    const node = nodeAt(parseSource(source).root, path);
    return node ? applySplices(source, change(node, source)) : source;
  };
}

const textOf = (source: string, node: Node) => source.slice(node.offset, node.offset + node.length);
export const replacing = (node: Node, text: string): Splice[] => [
  { start: node.offset, end: node.offset + node.length, text },
];
const keysOf = (object: Node) => (object.children ?? []).map(({ children }) => String(children?.[0]?.value));

function placeOf(key: string, object: Node): number {
  if (!ORDER.includes(key)) return Infinity;
  const earlier = ORDER.slice(0, ORDER.indexOf(key));
  return keysOf(object).findLastIndex((each) => earlier.includes(each)) + 1;
}

/** Sets a value, making whatever is missing on the way to it. Undefined removes it. */
export function set(path: Path, value: unknown): Edit {
  if (value === undefined) return remove(path);
  return (source) => {
    const { root } = parseSource(source);
    const step = path.at(-1);
    if (!root || step === undefined) return source;
    const style = styleOf(source);
    const node = nodeAt(root, path);
    if (node) {
      if (same(getNodeValue(node), value)) return source;
      return applySplices(source, replacing(node, print(value, indentAt(source, node.offset), style)));
    }
    const outer = path.slice(0, -1);
    if (typeof step === 'number') return append(outer, value)(source);
    const parent = nodeAt(root, outer);
    if (parent?.type !== 'object') return set(outer, { [step]: value })(source);
    const write = (indent: string) => [`${JSON.stringify(step)}: ${print(value, indent, style)}`];
    return applySplices(source, insertion(source, parent, placeOf(step, parent), write));
  };
}

export function insert(list: Path, index: number, values: readonly unknown[]): Edit {
  return (source) => {
    if (values.length === 0) return source;
    const node = nodeAt(parseSource(source).root, list);
    if (node?.type !== 'array') return set(list, values)(source);
    const style = styleOf(source);
    const write = (indent: string) => values.map((value) => print(value, indent, style));
    return applySplices(source, insertion(source, node, index, write));
  };
}

export const append = (list: Path, value: unknown) => insert(list, Infinity, [value]);

export function remove(path: Path): Edit {
  return editing(path.slice(0, -1), (parent, source) => {
    const steps =
      parent.type === 'object' ? keysOf(parent) : (parent.children ?? []).map((_, index) => index);
    const indexes = steps.flatMap((step, index) => (step === path.at(-1) ? index : []));
    return removal(source, parent, new Set(indexes));
  });
}

export function swap(list: Path, first: number, second: number): Edit {
  return editing(list, (node, source) => {
    const { [first]: one, [second]: other } = slotsOf(source, node);
    return one && other && one !== other ? exchange(source, one, other) : [];
  });
}

/** Puts a copy right after an item, with the comments inside it. */
export function duplicate(list: Path, index: number): Edit {
  return editing([...list, index], (node, source) =>
    node.parent ? insertion(source, node.parent, index + 1, () => [textOf(source, node)]) : [],
  );
}

export function rename(path: Path, key: string): Edit {
  return editing(path, ({ parent }) => {
    const name = parent?.type === 'property' ? parent.children?.[0] : undefined;
    return name ? replacing(name, JSON.stringify(key)) : [];
  });
}

/** Puts a rule or a group inside a new group. */
export function wrap(path: Path, kind: string): Edit {
  return editing(path, (node, source) =>
    replacing(node, `{ ${JSON.stringify(kind)}: [${textOf(source, node)}] }`),
  );
}
