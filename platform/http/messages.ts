import type { IncomingMessage, ServerResponse } from 'node:http';
import { ApiError, type ErrorCode } from '../errors';

export type Handler = (request: IncomingMessage, response: ServerResponse) => void | Promise<void>;

const STATUSES: Record<ErrorCode, number> = {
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

export function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let parts: Buffer[] = [];
    let bytes = 0;
    // The rest of an oversized body is read and dropped, so that its sender gets to see the refusal.
    request.on('data', (part: Buffer) => {
      if ((bytes += part.length) <= maxBytes) return void parts.push(part);
      parts = [];
      reject(new ApiError('LIMIT_EXCEEDED', `The request is larger than the limit of ${maxBytes} bytes.`));
    });
    request.on('error', () => reject(new ApiError('BAD_USER_INPUT', 'The request was cut short.')));
    request.on('end', () => resolve(Buffer.concat(parts)));
  });
}

export async function readJson(
  request: IncomingMessage,
  maxBytes: number,
  usage = 'Send { "query": "…", "variables": { … } }.',
): Promise<unknown> {
  const body = await readBody(request, maxBytes);
  try {
    return JSON.parse(new TextDecoder().decode(body));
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
  sendJson(response, status, { errors: [error] });
}

export function sendNotFound(response: ServerResponse): void {
  sendError(response, new ApiError('BAD_USER_INPUT', 'Nothing is served at this path.'), 404);
}
