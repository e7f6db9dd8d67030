import type { Finder } from '../text/words/word-filter';
import type { WordList } from '../text/words/word-list';
import type { BreakerSettings } from './breaker';
import type { Comparison, Operator, Reference } from './operators';
import type { PerspectiveSource } from './perspective-source';
import type { Template } from './template';
import type { ActionSettings, ActionSpec, AttributeSpec, Vocabulary } from './vocabulary';

export interface Ruleset {
  settings: RulesetSettings;
  /** With an attribute for each of its lists. */
  vocabulary: Vocabulary;
  conditionals: readonly Conditional[];
}

export interface RulesetSettings {
  wordFilters: readonly Finder[];
  triggerWords: readonly Finder[];
  linkExceptionHosts: ReadonlySet<string>;
  lists: ReadonlyMap<string, WordList>;
  /** Weights by attribute. */
  reputation: ReadonlyMap<string, number>;
  /** Null monitors all. */
  monitoredBoards: readonly string[] | null;
  monitoredGroups: readonly string[] | null;
  /** How many members' reports hold a post. Null for none. */
  reportsToHide: number | null;
  perspectiveSource: PerspectiveSource;
}

export const MODES = ['live', 'shadow', 'off'] as const;

export interface Conditional {
  contentType: string;
  /** Its own name, or its place: `post #2`. */
  name: string;
  mode: (typeof MODES)[number];
  /** Null leaves the choice to `runsOn`. */
  events: readonly string[] | null;
  root: Group;
  /** Only those that are available. For a criterion, those on gaining it. */
  actions: readonly Action[];
  /** `key` is what its holders are remembered by. */
  criterion?: { key: string; onLoss: readonly Action[] };
  breaker: BreakerSettings;
  /** Why it cannot run. Its root is then unknown. */
  skipped?: string;
  examples: readonly Example[];
}

export type Condition = Group | Rule;

export const GROUP_KINDS = ['any', 'all', 'not'] as const;

export interface Group {
  kind: (typeof GROUP_KINDS)[number];
  items: readonly Condition[];
  /** An empty group is unknown, except as the root of a criterion for everyone. */
  always?: boolean;
}

export interface Rule extends Comparison {
  kind: 'rule';
  attribute: string;
  /** Null when the attribute is not available, which makes the rule unknown. */
  spec: AttributeSpec | null;
  /** `Δ`: the current value less the previous revision's. */
  change: boolean;
  operator: Operator;
  reference: Reference;
  ignoreCase: boolean;
}

export interface Action {
  /** `softDelete` for the entity itself, `user:warn` for its context. */
  name: string;
  /** The content type acted on. */
  target: string;
  spec: ActionSpec;
  settings: ActionSettings;
  /** By setting, for those that quote attributes. */
  templates: Readonly<Record<string, Template>>;
  /** What tells it from others of its name, if that setting is a message that can read differently each time. */
  distinction?: string;
  /** Set if a lost criterion takes back what it gave: the conditionals whose effects stay. */
  sparing?: string[];
}

/** A case that a conditional's author says it must, or must not, match. */
export interface Example {
  offset: number;
  matches: boolean;
  /** All else that was written in it. */
  given: Readonly<Record<string, unknown>>;
}

export function rulesIn(condition: Condition): Rule[] {
  return condition.kind === 'rule' ? [condition] : condition.items.flatMap(rulesIn);
}

export function actionsIn({ actions, criterion }: Conditional): Action[] {
  return [...actions, ...(criterion?.onLoss ?? [])];
}
