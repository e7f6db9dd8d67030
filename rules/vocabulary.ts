/** What a ruleset may name. Services and assessments declare it; the language knows none of it. */
export interface Vocabulary {
  contentTypes: readonly ContentTypeSpec[];
  attributes: readonly AttributeSpec[];
}

export type ValueType = 'NUMBER' | 'BOOLEAN' | 'LIST';
export type Value = number | boolean | readonly string[];

/** From the mildest to the strongest. */
export const VERDICTS = ['ALLOW', 'HOLD', 'REMOVE', 'BLOCK'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface AttributeSpec {
  /** `assessment:attribute`. */
  name: string;
  description: string;
  type: ValueType;
  /** The content type that it describes, or null for the text of whatever is inspected. */
  about: string | null;
  /** Cheaper attributes are asked for first. */
  cost: number;
  aliases?: readonly string[];
}

export interface ContentTypeSpec {
  name: string;
  description: string;
  events: readonly EventSpec[];
  /** The content types that can be reached from this one. */
  context: readonly string[];
  actions: readonly ActionSpec[];
}

export interface EventSpec {
  name: string;
  description: string;
  /** Whether a conditional without `events` runs on it. */
  byDefault: boolean;
  /** Whether a previous revision comes with it, for `Δ`. */
  hasPrevious?: boolean;
}

export interface ActionSpec {
  name: string;
  description: string;
  verdict?: Verdict;
  /** Withheld if what is inspected is, or is about to be, hidden. */
  onlyIfAllowed?: boolean;
  settings: readonly SettingSpec[];
}

export interface SettingSpec {
  name: string;
  description: string;
  type: 'INTEGER' | 'DURATION' | 'TEXT';
  default: SettingValue;
}

export type SettingValue = number | string | null;
export type ActionSettings = Readonly<Record<string, SettingValue>>;

export function findAttribute(vocabulary: Vocabulary, name: string): AttributeSpec | undefined {
  return vocabulary.attributes.find((spec) => spec.name === name || spec.aliases?.includes(name));
}

export function findContentType(vocabulary: Vocabulary, name: string): ContentTypeSpec | undefined {
  return vocabulary.contentTypes.find((spec) => spec.name === name);
}

/** Whether an entity of one content type is, or has in its context, an entity of another. */
export function reaches(from: ContentTypeSpec, to: string | null): boolean {
  return to === null || to === from.name || from.context.includes(to);
}

/** The actions open to a content type's conditionals, under the names that they use for them. */
export function actionsFor(
  vocabulary: Vocabulary,
  from: ContentTypeSpec,
): { name: string; target: string; spec: ActionSpec }[] {
  return vocabulary.contentTypes
    .filter((target) => reaches(from, target.name))
    .flatMap((target) =>
      target.actions.map((spec) => ({
        name: target.name === from.name ? spec.name : `${target.name}:${spec.name}`,
        target: target.name,
        spec,
      })),
    );
}

export function splitAttribute(name: string): [assessment: string, attribute: string] {
  const colon = name.indexOf(':');
  return [name.slice(0, colon), name.slice(colon + 1)];
}

/** Reads `Δassessment:attribute`. A Mac keyboard types the increment sign, which looks the same as the Greek letter. */
export function parseAttribute(written: string): { name: string; change: boolean } | undefined {
  const [, delta, name] = /^([Δ∆]?)([^:]+:[^:]+)$/u.exec(written) ?? [];
  return name ? { name, change: !!delta } : undefined;
}
