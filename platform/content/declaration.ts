import type { RulesetSettings } from '../../rules/ruleset';
import type { AttributeTraits, ContentTypeSpec } from '../../rules/vocabulary';

/** All that the inspection service knows of a content service. It is plain JSON. */
export interface ContentDeclaration extends ContentTypeSpec {
  /** The entity's GraphQL type. If it has events, `<typeName>Submission` is an entity too. */
  typeName: string;
  assessments: readonly AssessmentSpec[];
  /** Conditionals, in the ruleset language, that run before the forum's own. */
  builtInConditionals?: readonly object[];
  /** By content type of its context: the event that each of its own events is for that entity. */
  raises?: Readonly<Record<string, string>>;
}

/** In a built-in conditional, it stands for the ruleset's setting. With that turned off, the conditional is left out. */
export const REPORTS_TO_HIDE = '$reportsToHide';

/** From this cost up, an assessment is slow or paid for, and only a real inspection or a trial asks it. */
export const COSTLY = 10;

export interface AssessmentSpec {
  /** Several services may each provide some attributes of one assessment. */
  name: string;
  description: string;
  /** Changes when a value that it gives for the same input changes. */
  version: string;
  /** The content type that it measures, or null for the text of whatever is inspected. */
  about: string | null;
  /** 0 is computed on the spot, and 1 to 9 asks a service. */
  cost: number;
  /** It honours `submission.past`. A backtest asks no other assessment, and has only its logged values. */
  replayable?: boolean;
  attributes: Record<string, AssessmentAttributeSpec>;
  /** Other assessments' attributes, to be measured first. Only in the inspection service. */
  needs?: (settings: RulesetSettings) => readonly string[];
}

export interface AssessmentAttributeSpec extends AttributeTraits {
  /** Asked for only when another service's attribute of the same name is unknown. */
  fallback?: boolean;
}
