import { isList, isObject, isScalar, listIn, objectIn, type Properties, textIn } from '../source/tree';

const MODES = ['live', 'shadow', 'off'] as const;
const GROUP_KINDS = ['all', 'any', 'not'] as const;

export type Mode = (typeof MODES)[number];
export type GroupKind = (typeof GROUP_KINDS)[number];

export interface Conditional {
  contentType: string;
  index: number;
  /** As the log knows it: its own name, or its place. */
  name: string;
  mode: Mode;
  isCriterion: boolean;
  properties: Properties;
}

export function conditionalsOf(ruleset: Properties): Conditional[] {
  return Object.entries(ruleset)
    .filter(([key]) => !key.startsWith('$'))
    .flatMap(([contentType, list]) =>
      listIn(list).flatMap((properties, index) => {
        if (!isObject(properties)) return [];
        return {
          contentType,
          index,
          name: textIn(properties.name).trim() || `${contentType} #${index + 1}`,
          mode: MODES.find((mode) => mode === (properties.mode ?? 'live')) ?? 'off',
          isCriterion: 'onGain' in properties || 'onLoss' in properties,
          properties,
        };
      }),
    );
}

// Each reader below gives undefined for what the form cannot show, and so must leave alone.

export interface Group {
  kind: GroupKind;
  items: unknown[];
}

export function readGroup(value: unknown): Group | undefined {
  const [[key, items] = [], ...others] = Object.entries(objectIn(value));
  const kind = GROUP_KINDS.find((each) => each === key);
  return kind && isList(items) && others.length === 0 ? { kind, items } : undefined;
}

export interface Rule {
  attribute: string;
  operator: string;
  reference: unknown;
  options: Properties;
}

export function readRule(value: unknown): Rule | undefined {
  const [attribute, operator, reference, options = {}, ...extra] = listIn(value);
  const isPlain = isScalar(reference) || (isList(reference) && reference.every(isScalar));
  if (typeof attribute !== 'string' || typeof operator !== 'string') return undefined;
  return isPlain && isObject(options) && extra.length === 0
    ? { attribute, operator, reference, options }
    : undefined;
}

export interface Action {
  name: string;
  settings: Properties;
  /** Written as only its name. */
  isBare: boolean;
}

export function readAction(value: unknown): Action | undefined {
  if (typeof value === 'string') return { name: value, settings: {}, isBare: true };
  const { action: name, with: settings = {} } = objectIn(value);
  return typeof name === 'string' && isObject(settings) ? { name, settings, isBare: false } : undefined;
}

/** Ad Rem writes these as text and as numbers too. */
export const isTrue = (value: unknown) => ['true', '1'].includes(textIn(value).trim());
