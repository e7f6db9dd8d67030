import { GraphQLError } from 'graphql';

export const ERROR_CODES = [
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'BAD_USER_INPUT',
  'INVALID_RULESET',
  'CONFLICT',
  'LIMIT_EXCEEDED',
  'RATE_LIMITED',
  'UNAVAILABLE',
  'INTERNAL_SERVER_ERROR',
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

/** An error whose message is meant for the client. Any other is logged and hidden. */
export class ApiError extends GraphQLError {
  constructor(
    readonly code: ErrorCode,
    message: string,
    details: Record<string, unknown> = {},
  ) {
    super(message, { extensions: { code, ...details } });
  }
}

/** Something that the person running Beadle can fix. It is printed as one line, with no stack. */
export class OperatorError extends Error {}

/** The code of a system or PostgreSQL error, such as ECONNREFUSED or 57P01. */
export function systemCode(error: unknown): string {
  const { code, cause } = (error ?? {}) as { code?: unknown; cause?: unknown };
  if (typeof code === 'string') return code;
  return cause ? systemCode(cause) : '';
}

export function messageOf(error: unknown): string {
  const { message } = (error ?? {}) as { message?: unknown };
  return typeof message === 'string' && message ? message : systemCode(error) || String(error);
}

// Network failures, and PostgreSQL's classes for lost connections, conflicts, overload and shutdown.
const PASSING_CODE =
  /^(?:UNAVAILABLE|ECONN\w+|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|E\w+UNREACH|25P03|(?:08|40|53|57)\w{3})$/;
// pg and TypeORM give these no code.
const PASSING_MESSAGE =
  /^Connection terminated|timeout exceeded when trying to connect|is not queryable|already released|after calling end|Driver not Connected/;

/** Whether the same work can be expected to succeed later. */
export function isTransient(error: unknown): boolean {
  return PASSING_CODE.test(systemCode(error)) || PASSING_MESSAGE.test(messageOf(error));
}
