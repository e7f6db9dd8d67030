import { ApiError } from './errors';

const MIB = 1024 * 1024;

/** docs/limits.md states each of these under its name, and a test holds it to them. */
export const LIMITS = {
  requestBytes: 16 * MIB,
  webhookBytes: 4 * MIB,
  signInBytes: 16 * 1024,
  postsPerBatch: 1000,
  contentLength: 500_000,
  rulesetLength: 2_000_000,
  shortTextLength: 2000,
  idLength: 200,
  pageSize: 200,

  queryLength: 100_000,
  queryTokens: 10_000,
  nesting: 32,
  queryDepth: 20,
  queryFields: 2000,
  aliases: 100,
  fragments: 100,
  fieldRepeats: 20,
  queryCost: 250_000,
  changes: 2000,
  variableValues: 250_000,
  answerLength: 32_000_000,

  /** The default of a setting. */
  requestsPerMinute: 60_000,
  subscriptionBytes: 32 * 1024,
  subscriptions: 500,
  forumSubscriptions: 5000,
  sockets: 500,
  forumSockets: 5000,
  unreadSeconds: 15,
  unreadBytes: 16 * MIB,

  operationsInFlight: 2000,
  bytesInFlight: 128 * MIB,
  changesAtOnce: 4000,
  awaitingPosts: 10_000,
  turnSeconds: 30,

  wrongSecretsPerMinute: 600,
  anonymousInFlight: 2000,
  anonymousBytes: 32 * MIB,
  greetingSeconds: 3,
  greetingBytes: 16 * 1024,
} as const;

/** A plugin that never answers must not hold up the verdicts. */
export const PLUGIN_TIMEOUT_MS = 5000;

/** How much of one forum's text is handed over or claimed in one batch. A longer submission goes alone. */
export const CHARACTERS_AT_ONCE = 2_000_000;

export type LimitName = keyof typeof LIMITS;

/** `excess` says what there is too much of, as the start of a sentence. */
export function overLimit(limit: LimitName, excess: string, advice = ''): ApiError {
  return new ApiError('LIMIT_EXCEEDED', `${excess}; the limit is ${LIMITS[limit]}. ${advice}`.trim(), {
    limit,
  });
}

/** Nothing of the request has been done, so it can be sent again as it is. */
export function notNow(
  code: 'RATE_LIMITED' | 'UNAVAILABLE',
  limit: LimitName,
  cause: string,
  retryAfter = 1,
): ApiError {
  return new ApiError(code, `${cause}. Try again in ${retryAfter} s.`, { limit, retryAfter });
}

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
