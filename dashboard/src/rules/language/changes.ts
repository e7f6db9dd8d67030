import { append, duplicate, type Edit, inTurn, remove, rename, set, wrap } from '../source/edits';
import { isList, listIn, parseSource, type Path, textIn } from '../source/tree';
import {
  type AttributeDefinition,
  type ContentType,
  readAttribute,
  scaleOf,
  writeAttribute,
} from './catalogue';
import { shapeOf } from './operators';
import {
  type Action,
  type Conditional,
  conditionalsOf,
  type Group,
  type GroupKind,
  type Rule,
} from './parts';

const FIRST_COMPARISON = {
  NUMBER: ['>=', 1],
  BOOLEAN: ['=', true],
  TEXT: ['contains', ''],
  LIST: ['contains', ''],
  DOMAINS: ['contains', ''],
} as const;

/** Where a rule on a score starts, as a share of its scale. */
const FIRST_THRESHOLD = 0.8;

/** The catalogue's sample is the longest window that a wave can have, and most are over in minutes. */
const FIRST_WAVE_WINDOW = '1h';

export function newRule({ attributes }: ContentType): unknown[] {
  const preferred = ['links:count', 'user:postCount'].map((name) =>
    attributes.find((each) => each.name === name),
  );
  const attribute = preferred.find(Boolean) ?? attributes[0];
  return [attribute?.forms[0] ?? '', ...FIRST_COMPARISON[attribute?.type ?? 'NUMBER']];
}

function unusedName(wanted: string, others: readonly Conditional[]): string {
  const taken = new Set(others.map(({ name }) => name));
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted} ${number}`;
  return name;
}

/** It starts in shadow, so that nothing acts before someone has chosen that it should. */
export function addConditional(type: ContentType, others: readonly Conditional[], isCriterion = false): Edit {
  return append([type.name], {
    name: unusedName(isCriterion ? 'New criterion' : 'New conditional', others),
    mode: 'shadow',
    rules: [{ all: [newRule(type)] }],
    ...(isCriterion ? { onGain: [], onLoss: [] } : { actions: [] }),
  });
}

export function duplicateConditional({ contentType, index, name, mode }: Conditional): Edit {
  const copy = [contentType, index + 1];
  return (source) =>
    inTurn(
      duplicate([contentType], index),
      set([...copy, 'name'], unusedName(`${name} (copy)`, conditionalsOf(parseSource(source).value ?? {}))),
      set([...copy, 'mode'], mode === 'live' ? 'shadow' : mode),
    )(source);
}

/** `not` holds one item, so "none of these" is `not` around `any`. */
export function changeGroup(path: Path, { kind, items }: Group, to: GroupKind): Edit {
  if (to !== 'not' || items.length <= 1) return rename([...path, kind], to);
  return inTurn(rename([...path, kind], 'any'), wrap(path, 'not'));
}

/** The comparison stays if the new attribute is of the same type and on the same scale. */
export function changeAttribute(
  path: Path,
  from: AttributeDefinition | undefined,
  to: AttributeDefinition,
): Edit {
  const written = readAttribute(to.forms[0] ?? to.name);
  const args = to.name.startsWith('waves:') ? [FIRST_WAVE_WINDOW] : written.args;
  const name = set([...path, 0], writeAttribute({ ...written, args }));
  const scale = scaleOf(to);
  if (from?.type === to.type && scaleOf(from) === scale) return name;
  const [operator, reference] = scale ? ['>=', scale * FIRST_THRESHOLD] : FIRST_COMPARISON[to.type];
  return inTurn(name, set([...path, 1], operator), set([...path, 2], reference), remove([...path, 3]));
}

/** Carries the value over between one, a list and a range. */
export function changeOperator(path: Path, { reference }: Rule, operator: string): Edit {
  const values = isList(reference) ? reference : [reference].filter((value) => value !== '');
  const [first = '', second = first] = values;
  const reshaped = { one: first, list: values, range: [first, second] }[shapeOf(operator)];
  return inTurn(set([...path, 1], operator), set([...path, 2], reshaped));
}

export function setIgnoreCase(path: Path, { options }: Rule, ignoreCase: boolean): Edit {
  if (ignoreCase) return set([...path, 3, 'ignoreCase'], true);
  return remove(Object.keys(options).length > 1 ? [...path, 3, 'ignoreCase'] : [...path, 3]);
}

/** Undefined goes back to the setting's default. */
export function setSetting(path: Path, action: Action, setting: string, value: unknown): Edit {
  if (action.isBare)
    return set(path, value === undefined ? action.name : { action: action.name, with: { [setting]: value } });
  const isLast = value === undefined && Object.keys(action.settings).every((name) => name === setting);
  return isLast ? remove([...path, 'with']) : set([...path, 'with', setting], value);
}

export const entriesIn = (value: unknown) => listIn(value).map(textIn);
