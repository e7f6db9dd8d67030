import type { z } from 'zod';
import type { AssessmentRequest, Wanted } from '../../../platform/content/assessment';
import type { AssessmentSpec } from '../../../platform/content/declaration';
import { jsonIn, type Reply } from '../../../platform/http/outbound';
import { passageIn } from '../assessments/written-passage';
import type { AnswerValues, ProviderAnswer, ProviderName, ProviderSettings } from './provider.entity';

const HOUR_MS = 3_600_000;
export const KEEP_TEXT_ANSWERS_MS = 24 * HOUR_MS;
export const KEEP_LISTINGS_MS = HOUR_MS;

/** One forum's way to a provider. Each call counts against its rate limit. */
export interface Line {
  settings: ProviderSettings;
  /** Throws a ProviderFailure if the provider is not reached, is over its quota, or refuses the key. */
  post(path: string, body: object | URLSearchParams, headers?: Record<string, string>): Promise<Reply>;
}

/** Some attributes, with what to ask for them or why nothing can be. */
export type Inquiry<Question> = { attributes: readonly string[] } & (
  { question: Question } | { reason: string }
);

/** All that is particular to one outside service. Limits, the cache and failures are handled around it. */
export interface Protocol<Question = unknown> extends Pick<
  AssessmentSpec,
  'description' | 'about' | 'attributes' | 'needs'
> {
  name: ProviderName;
  title: string;
  /** An option is open to this provider if it has an entry. */
  defaults: Pick<ProviderSettings, 'baseUrl' | 'requestsPerMinute'> & Partial<ProviderSettings>;
  /** The options that it cannot be switched on without. */
  requires(settings: ProviderSettings): (keyof ProviderSettings)[];
  largestBatch?: number;
  keepAnswersMs: number;

  inquiriesFor(request: AssessmentRequest & Wanted): Inquiry<Question>[];
  /** An answer for each, in order. */
  ask(questions: readonly Question[], line: Line): Promise<ProviderAnswer[]>;
  /** By default, the value of the attribute's own name. */
  read?(values: AnswerValues, attribute: string): number | boolean | undefined;
  /** Sends something harmless, and throws unless the answer is sound. */
  test(line: Line): Promise<unknown>;
  feedback?: {
    attributes: readonly string[];
    /** For a boolean, `value` is 0 or 1. */
    send(question: Question, attribute: string, value: number, line: Line): Promise<void>;
  };
}

/** Trouble that may pass. `message` is in Beadle's own words, and follows a colon. */
export class ProviderFailure extends Error {
  /** What the provider itself said. It may quote anything that it was sent, so only admins see it. */
  readonly said?: string;
  /** Set if a limit is at fault, and not the provider. */
  readonly retryInMs?: number;

  constructor(message: string, details: Pick<ProviderFailure, 'said' | 'retryInMs'> = {}) {
    super(message);
    Object.assign(this, details);
  }
}

export const nonsense = () => new ProviderFailure('its answer made no sense');

/** The body of a reply that must be a success. */
export function soundJsonIn<Shape>(reply: Reply, shape: z.ZodType<Shape>, said?: string): Shape {
  if (reply.status !== 200) throw new ProviderFailure(`it answered with status ${reply.status}`, { said });
  const body = jsonIn(reply, shape);
  if (body === undefined) throw nonsense();
  return body;
}

/** For a service that scores plain text. What is over its limit is left off, between two characters. */
export function textInquiry<Question>(
  { submission, attributes }: AssessmentRequest & Wanted,
  maxBytes: number,
  questionOf: (text: string) => Question,
): Inquiry<Question>[] {
  const whole = passageIn(submission).text.trim();
  const text = whole.slice(0, new TextEncoder().encodeInto(whole, new Uint8Array(maxBytes)).read);
  return [
    text ? { attributes, question: questionOf(text) } : { attributes, reason: 'There is no text to score.' },
  ];
}

export function scores(descriptions: Record<string, string>): AssessmentSpec['attributes'] {
  return Object.fromEntries(
    Object.entries(descriptions).map(([name, what]) => [
      name,
      { type: 'NUMBER', description: `From 0 to 1: ${what}.` },
    ]),
  );
}
