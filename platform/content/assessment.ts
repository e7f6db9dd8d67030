import type { Value } from '../../rules/vocabulary';
import type { Span } from '../../text/span';
import { zip } from '../collections';
import type { AssessmentAttributeSpec, AssessmentSpec } from './declaration';

export interface Match extends Span {
  field: 'title' | 'content';
  text: string;
}

export interface Measurement {
  /** Null is unknown. */
  value: Value | null;
  /** Why it is unknown. */
  reason?: string;
  /** The text that was counted. */
  matches?: Match[];
}

/** By attribute, without the assessment's name. */
export type Measurements = Record<string, Measurement>;

/** An assessment loads one input for each request of a batch, and each attribute reads its value from that. */
export interface Assessment<Request, Input = unknown> extends AssessmentSpec {
  load(requests: readonly (Request & Wanted)[]): Input[] | Promise<Input[]>;
  attributes: Record<string, AssessmentAttributeSpec & { measure(input: Input): Value | Measurement }>;
}

export interface Wanted {
  attributes: string[];
}

export function unknown(reason: string): Measurement {
  return { value: null, reason };
}

export async function runAssessment<Request>(
  assessment: Assessment<Request>,
  requests: readonly (Request & Wanted)[],
): Promise<Measurements[]> {
  return zip(requests, await assessment.load(requests)).map(([{ attributes }, input]) =>
    Object.fromEntries(
      attributes.map((name) => {
        const result =
          assessment.attributes[name]?.measure(input) ?? unknown('The attribute is no longer provided.');
        return [name, typeof result === 'object' && 'value' in result ? result : { value: result }];
      }),
    ),
  );
}
