import { LRUCache } from 'lru-cache';
import { type Arguments, EACH_LIST, readArguments, withoutArguments } from '../../rules/attribute-names';
import type { RulesetSettings } from '../../rules/ruleset';
import type { Value } from '../../rules/vocabulary';
import type { Span } from '../../text/span';
import { extended, setOwn, zip } from '../collections';
import type { AssessmentAttributeSpec, AssessmentSpec } from './declaration';
import type { Submission } from './submission';

export interface Match extends Span {
  field: 'title' | 'content';
  text: string;
  /** For an attribute that is a list: the entry that it gave. */
  entry?: string;
  /** For a model's score: how far this pushed it up or, below 0, down. */
  weight?: number;
}

export interface Measurement {
  /** Null is unknown. */
  value: Value | null;
  /** Why it is unknown. */
  reason?: string;
  /** In a backtest: it may have been known at the time, but cannot be told now. */
  notOnRecord?: boolean;
  /** It is unknown only for now, so the inspection is completed later: no sooner than this, or with 0 after a growing pause. */
  retryInMs?: number;
  /** The model or the outside service that gave it. */
  source?: string;
  /** The text that was counted. */
  matches?: Match[];
}

/** By attribute, with its arguments and without the assessment's name. */
export type Measurements = Record<string, Measurement>;

/** What an assessment in the inspection service is asked. One in a content service gets a `MeasureRequest`. */
export interface AssessmentRequest {
  /** For `Δ`, the previous revision stands in as its content. */
  submission: Submission;
  settings: RulesetSettings;
  /** Those that the assessment `needs`. Null is unknown. */
  values: Readonly<Record<string, Value | null>>;
  /** In milliseconds since 1970. The verdict waits no longer for an outside service. */
  deadline: number;
}

/** An attribute as a rule has asked for it. */
export interface Asked extends Arguments {
  /** With its arguments: `postCount(30d)`. */
  written: string;
}

export interface Wanted {
  attributes: string[];
}

/** An assessment loads one input for each request of a batch, and each attribute reads its value from that. */
export interface Assessment<Request = AssessmentRequest, Input = unknown> extends AssessmentSpec {
  load(requests: readonly (Request & { asked: Asked[] })[]): Input[] | Promise<Input[]>;
  attributes: Record<
    string,
    AssessmentAttributeSpec & { measure(input: Input, asked: Asked): Value | Measurement }
  >;
}

export function unknown(reason: string): Measurement {
  return { value: null, reason };
}

export function unknownForNow(reason: string, retryInMs = 0): Measurement {
  return { value: null, reason, retryInMs };
}

export function notOnRecord(reason: string): Measurement {
  return { value: null, reason, notOnRecord: true };
}

/** Reading a name takes longer than measuring most attributes. */
const readNames = new WeakMap<object, LRUCache<string, Named>>();

interface Named {
  asked: Asked;
  declared: Assessment['attributes'][string] | undefined;
}

function namesOf(attributes: Assessment['attributes']): LRUCache<string, Named> {
  const names =
    readNames.get(attributes) ??
    new LRUCache<string, Named>({
      max: 500,
      memoMethod(written) {
        const declared = attributes[EACH_LIST] ?? attributes[withoutArguments(written)];
        return {
          declared,
          asked: { name: written, ...readArguments(written, declared?.parameters), written },
        };
      },
    });
  readNames.set(attributes, names);
  return names;
}

export async function runAssessment<Request>(
  assessment: Assessment<Request>,
  batch: readonly (Request & Wanted)[],
): Promise<Measurements[]> {
  const names = namesOf(assessment.attributes);
  const named = (written: string) => names.get(written) ?? names.memo(written);
  // Copies, because assessments tell one request's questions from another's by identity.
  const requests = batch.map((request) =>
    extended(request, {
      asked: request.attributes.map((written) => ({ ...named(written).asked })),
    }),
  );

  return zip(requests, await assessment.load(requests)).map(([{ asked }, input]) => {
    const measurements: Measurements = {};
    for (const each of asked) {
      const result =
        named(each.written).declared?.measure(input, each) ?? unknown('The assessment gave no value.');
      setOwn(
        measurements,
        each.written,
        typeof result === 'object' && 'value' in result ? result : { value: result },
      );
    }
    return measurements;
  });
}
