import { type Edit, insert, inTurn, set } from '../source/edits';
import { isList, isObject, listIn, objectIn, parseSource, type Path } from '../source/tree';

function additions(path: Path, present: unknown, imported: unknown): Edit[] {
  if (present === undefined || present === null) return [set(path, imported)];
  if (isObject(imported))
    return Object.entries(imported).flatMap(([key, value]) =>
      additions([...path, key], objectIn(present)[key], value),
    );
  const known = new Set(listIn(present).map((item) => JSON.stringify(item)));
  return [
    insert(
      path,
      Infinity,
      listIn(imported).filter((item) => !known.has(JSON.stringify(item))),
    ),
  ];
}

const inShadow = (conditional: unknown) =>
  isObject(conditional) && conditional.mode !== 'off' ? { ...conditional, mode: 'shadow' } : conditional;

/** Adds a converted ruleset's entries and conditionals to a draft, the conditionals in shadow. Nothing is replaced. */
export function addImported(converted: string): Edit {
  const parts = Object.entries(parseSource(converted).value ?? {});
  const imported = Object.fromEntries(
    parts.map(([key, part]) => [key, isList(part) ? part.map(inShadow) : part]),
  );
  return (source) => inTurn(...additions([], parseSource(source).value, imported))(source);
}
