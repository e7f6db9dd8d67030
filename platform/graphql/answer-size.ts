import type { ExecutionResult } from 'graphql';
import type { JsonObject } from '../collections';
import type { ApiError } from '../errors';
import { LIMITS, overLimit } from '../limits';

/** Aliases and repeated ids can ask for one long text many times. That takes no memory until it is written out. */
export function refusalOfAnswer(data: unknown): ApiError | undefined {
  const length = lengthOf(data);
  if (length <= LIMITS.answerLength) return undefined;
  return overLimit(
    'answerLength',
    `The answer has ${length} characters`,
    'Ask for smaller pages or fewer fields.',
  );
}

export function withinAnswerLimit(result: ExecutionResult): ExecutionResult {
  const refusal = refusalOfAnswer(result.data);
  return refusal ? { errors: [refusal] } : result;
}

function lengthOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 0;
  let length = 0;
  if (Array.isArray(value)) for (const item of value) length += lengthOf(item);
  else for (const name in value) length += name.length + lengthOf((value as JsonObject)[name]);
  return length;
}
