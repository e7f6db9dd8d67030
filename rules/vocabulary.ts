/** What a ruleset may name. Services and assessments declare it; the language knows none of it. */
export interface Vocabulary {
  contentTypes: readonly ContentTypeSpec[];
  attributes: readonly AttributeSpec[];
}

export type ValueType = 'NUMBER' | 'BOOLEAN' | 'TEXT' | 'LIST' | 'DOMAINS';
export type Value = number | boolean | string | readonly string[];

/** From the mildest to the strongest. */
export const VERDICTS = ['ALLOW', 'HOLD', 'REMOVE', 'BLOCK'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** What may stand in brackets after an attribute's name. A question mark makes it optional. */
export type Parameter = 'window' | 'window?' | 'unquoted?' | 'event';

/** What an assessment says of each of its attributes. */
export interface AttributeTraits {
  type: ValueType;
  description: string;
  aliases?: readonly string[];
  parameters?: readonly Parameter[];
  /** The narrow events that can change it, which decides the criteria that they adjust. */
  changedBy?: readonly string[] | 'any';
  /** It is this part of the text, so a rule's match can be marked there. */
  field?: 'title' | 'content' | 'visible';
  /** It depends on no entity at all. */
  universal?: boolean;
  /** It differs each time, so nothing can be foretold from it. */
  random?: boolean;
  /** The entry of `$settings` that it depends on, so that changing that counts as changing its conditionals. */
  reads?: string;
  /** Too personal for the log. */
  secret?: boolean;
  /** The longest window that it can be asked for, such as `30d`. */
  longestWindow?: string;
}

export interface AttributeSpec extends AttributeTraits {
  /** `assessment:attribute`, with its arguments once a rule has given some. */
  name: string;
  /** The content type that it describes, or null for the text of whatever is inspected. */
  about: string | null;
  /** Cheaper attributes are asked for first. */
  cost: number;
  /** The name that a rule wrote, where the ruleset's settings serve that from this one. */
  standsInFor?: string;
  /** Why the ruleset's settings leave it always unknown. */
  unserved?: string;
}

export interface ContentTypeSpec {
  name: string;
  description: string;
  events: readonly EventSpec[];
  /** The content types that can be reached from this one. */
  context: readonly string[];
  actions: readonly ActionSpec[];
  hasText?: boolean;
  hasCriteria?: boolean;
  /** A forum may send events under names of its own. */
  takesAnyEvent?: boolean;
  /** What a tripped breaker does in place of a severe action. By default, the action whose verdict is HOLD. */
  breakerAction?: { name: string; settings?: ActionSettings };
}

/** Each setting as it is given, or else its default. */
export function withDefaults({ settings }: ActionSpec, given: ActionSettings = {}): ActionSettings {
  return Object.fromEntries(settings.map((spec) => [spec.name, given[spec.name] ?? spec.default]));
}

export interface EventSpec {
  name: string;
  description: string;
  /** Whether a conditional without `events` runs on it. */
  byDefault: boolean;
  /** Whether a previous revision comes with it, for `Δ`. */
  hasPrevious?: boolean;
  /** Which criteria it adjusts: all, or all that read the entity. Left out: those whose attributes name it. */
  adjusts?: 'all' | 'facts';
  /** It is only logged. */
  inert?: boolean;
}

export interface ActionSpec {
  name: string;
  description: string;
  settings: readonly SettingSpec[];
  verdict?: Verdict;
  /** Withheld if what is inspected is, or is about to be, hidden. */
  onlyIfAllowed?: boolean;
  /** The setting that tells two of these apart, such as the group. Otherwise they are one action. */
  distinctBy?: string;
  /** A second such setting. */
  alsoDistinctBy?: string;
  /** The action that the forum is sent for it, if that is another. */
  deliveredAs?: string;
  /** The action whose effect it ends. */
  undoes?: string;
  /** The list attribute that should hold its `distinctBy` value for as long as a criterion is held. */
  keeps?: string;
  /** The event that it is for its target, on which further conditionals may run. */
  raises?: string;
  /**
   * It goes against what is inspected, or its author, so approving overturns it. A breaker stops a severe one.
   * An action with a verdict need not say so.
   */
  severity?: 'mild' | 'severe';
  /** It puts its target in a state, which stays for as long as any such effect does. */
  lasting?: boolean;
}

export function isAdverse({ severity, verdict }: ActionSpec): boolean {
  return !!severity || (!!verdict && verdict !== 'ALLOW');
}

export function isSevere({ severity, verdict }: ActionSpec): boolean {
  return severity === 'severe' || verdict === 'REMOVE' || verdict === 'BLOCK';
}

export interface SettingSpec {
  name: string;
  description: string;
  /** A MESSAGE is text that can quote attributes. An ENDPOINT names where the action is delivered, in place of the forum. */
  type: 'INTEGER' | 'DURATION' | 'TEXT' | 'MESSAGE' | 'ENDPOINT';
  default: SettingValue;
  required?: boolean;
}

export type SettingValue = number | string | null;
export type ActionSettings = Readonly<Record<string, SettingValue>>;

export const ENDPOINT_NAME = /^[\w-]{1,64}$/;

export function endpointIn(spec: ActionSpec, settings: ActionSettings): string | undefined {
  const name = spec.settings.find(({ type }) => type === 'ENDPOINT')?.name;
  return name && settings[name]?.toString();
}

/** What tells an action from others of its name, if anything does. */
export function distinctionOf(spec: ActionSpec, settings: ActionSettings): string | undefined {
  const { distinctBy, alsoDistinctBy } = spec;
  return (
    distinctBy &&
    [alsoDistinctBy, distinctBy].flatMap((name) => (name ? String(settings[name]) : [])).join(' ')
  );
}

export function findContentType(vocabulary: Vocabulary, name: string): ContentTypeSpec | undefined {
  return vocabulary.contentTypes.find((spec) => spec.name === name);
}

/** Whether an entity of one content type is, or has in its context, an entity of another. */
export function reaches(from: ContentTypeSpec, to: string): boolean {
  return to === from.name || from.context.includes(to);
}

export function canMeasure(from: ContentTypeSpec, { about, universal }: AttributeSpec): boolean {
  return !!universal || (about === null ? !!from.hasText : reaches(from, about));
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
