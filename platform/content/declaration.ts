import type { ContentTypeSpec, ValueType } from '../../rules/vocabulary';

/** All that the inspection service knows of a content service. It is plain JSON. */
export interface ContentDeclaration extends ContentTypeSpec {
  /** The entity's GraphQL type. If it has events, `<typeName>Submission` is an entity too. */
  typeName: string;
  assessments: readonly AssessmentSpec[];
  /** Conditionals, in the ruleset language, that run before the forum's own. */
  builtInConditionals?: readonly object[];
}

export interface AssessmentSpec {
  /** Several services may each provide some attributes of one assessment. */
  name: string;
  description: string;
  /** Changes when a value that it gives for the same input changes. */
  version: string;
  /** The content type that it measures, or null for the text of whatever is inspected. */
  about: string | null;
  /** 0 is computed on the spot; 1 to 9 asks a service; more is for what is slow or paid for. */
  cost: number;
  attributes: Record<string, AssessmentAttributeSpec>;
}

export interface AssessmentAttributeSpec {
  type: ValueType;
  description: string;
  aliases?: readonly string[];
  /** Asked for only when another service's attribute of the same name is unknown. */
  fallback?: boolean;
}
