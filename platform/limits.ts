import { ApiError } from './errors';

/** docs/api.md states these. */
export const LIMITS = {
  requestBytes: 16 * 1024 * 1024,
  webhookBytes: 4 * 1024 * 1024,
  postsPerBatch: 1000,
  contentLength: 500_000,
  rulesetLength: 2_000_000,
  shortTextLength: 2000,
  idLength: 200,
  pageSize: 200,
} as const;

export function checkLimit(what: string, actual: number, limit: number, unit: string): void {
  if (actual > limit) {
    throw new ApiError('LIMIT_EXCEEDED', `${what} has ${actual} ${unit}; the limit is ${limit}.`);
  }
}

export function checkId(what: string, id: string | null | undefined): void {
  if (id?.trim() === '') throw new ApiError('BAD_USER_INPUT', `${what} must not be empty.`);
  checkLimit(what, id?.length ?? 0, LIMITS.idLength, 'characters');
}

export function checkShortText(what: string, text: string | null | undefined): void {
  checkLimit(what, text?.length ?? 0, LIMITS.shortTextLength, 'characters');
}

export function checkPeriod(since: Date, until: Date): void {
  if (since >= until)
    throw new ApiError(
      'BAD_USER_INPUT',
      'The period is empty: "since" must be before "until", and before now.',
    );
}
