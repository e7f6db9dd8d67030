import type { IncomingMessage, ServerResponse } from 'node:http';
import { ApiError, type ErrorCode } from '../errors';
import { recordOf } from './request-record';

export type Handler = (request: IncomingMessage, response: ServerResponse) => void | Promise<void>;

export const GRAPHQL_USAGE = 'Send { "query": "…", "variables": { … } }.';

const utf8 = new TextDecoder();

export const STATUSES: Record<ErrorCode, number> = {
  BAD_USER_INPUT: 400,
  INVALID_RULESET: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  CONFLICT: 409,
  LIMIT_EXCEEDED: 413,
  RATE_LIMITED: 429,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
};

/** Told of bytes before they are kept. It throws to refuse them. */
type Reserve = (bytes: number) => void;

/** The rest of a refused body is read and dropped, so that its sender gets to see the refusal. */
export function readBody(request: IncomingMessage, maxBytes: number, reserve?: Reserve): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const parts: Buffer[] = [];
    let received = 0;
    let reserved = 0;
    function allow(bytes: number): void {
      if (bytes <= reserved) return;
      if (bytes > maxBytes) throw tooLarge(maxBytes);
      reserve?.(bytes - reserved);
      reserved = bytes;
    }
    function keep(part: Buffer): void {
      try {
        allow((received += part.length));
        parts.push(part);
      } catch (error) {
        request.off('data', keep);
        parts.length = 0;
        reject(error instanceof Error ? error : cutShort());
      }
    }
    // One that was cut while it waited for its token to be checked will tell of nothing more.
    if (request.destroyed) throw cutShort();
    allow(Number(request.headers['content-length'] ?? 0));
    request.on('data', keep);
    request.on('error', () => reject(cutShort()));
    request.on('end', () => resolve(Buffer.concat(parts)));
  });
}

const cutShort = () => new ApiError('BAD_USER_INPUT', 'The request was cut short.');

const tooLarge = (maxBytes: number) =>
  new ApiError('LIMIT_EXCEEDED', `The request is larger than the limit of ${maxBytes} bytes.`, {
    limit: 'requestBytes',
  });

export async function readJson(
  request: IncomingMessage,
  maxBytes: number,
  { usage = GRAPHQL_USAGE, reserve }: { usage?: string; reserve?: Reserve } = {},
): Promise<unknown> {
  const body = await readBody(request, maxBytes, reserve);
  try {
    return JSON.parse(utf8.decode(body));
  } catch {
    throw new ApiError('BAD_USER_INPUT', `The body is not JSON. ${usage}`);
  }
}

export function send(
  response: ServerResponse,
  status: number,
  contentType: string,
  body: string | Buffer,
): void {
  response
    .writeHead(status, { 'content-type': contentType, 'content-length': Buffer.byteLength(body) })
    .end(body);
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  send(response, status, 'application/json; charset=utf-8', JSON.stringify(body));
}

export function sendError(response: ServerResponse, error: ApiError, status = STATUSES[error.code]): void {
  if (error.code === 'UNAUTHENTICATED') response.setHeader('www-authenticate', 'Bearer');
  if (error.code === 'UNAVAILABLE') response.setHeader('retry-after', '1');
  const { retryAfter } = error.extensions;
  if (typeof retryAfter === 'number') response.setHeader('retry-after', retryAfter);
  recordOf(response).note([error]);
  sendJson(response, status, { errors: [error] });
}

export function sendNotFound(response: ServerResponse): void {
  sendError(response, new ApiError('BAD_USER_INPUT', 'Nothing is served at this path.'), 404);
}
