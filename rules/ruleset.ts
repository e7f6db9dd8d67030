import type { Finder } from '../text/words/word-filter';
import type { Operator, Reference } from './operators';
import type { ActionSettings, ActionSpec, AttributeSpec } from './vocabulary';

/** A ruleset that has been read and found to have no errors. */
export interface Ruleset {
  settings: RulesetSettings;
  conditionals: readonly Conditional[];
}

export interface RulesetSettings {
  wordFilters: readonly Finder[];
  triggerWords: readonly Finder[];
  linkExceptionHosts: ReadonlySet<string>;
  /** Null monitors all. */
  monitoredBoards: readonly string[] | null;
  monitoredGroups: readonly string[] | null;
}

export const MODES = ['live', 'shadow', 'off'] as const;

export interface Conditional {
  contentType: string;
  /** Its own name, or its place: `post #2`. */
  name: string;
  mode: (typeof MODES)[number];
  events: readonly string[];
  root: Group;
  /** Only those that are available. */
  actions: readonly Action[];
}

export type Condition = Group | Rule;

export const GROUP_KINDS = ['any', 'all', 'not'] as const;

export interface Group {
  kind: (typeof GROUP_KINDS)[number];
  items: readonly Condition[];
}

export interface Rule {
  kind: 'rule';
  attribute: string;
  /** Null when the attribute is not available, which makes the rule unknown. */
  spec: AttributeSpec | null;
  /** `Δ`: the current value less the previous revision's. */
  change: boolean;
  operator: Operator;
  reference: Reference;
}

export interface Action {
  /** `softDelete` for the entity itself, `user:warn` for its context. */
  name: string;
  /** The content type acted on. */
  target: string;
  spec: ActionSpec;
  settings: ActionSettings;
}
