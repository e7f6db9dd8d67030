import type { IncomingMessage, ServerResponse } from 'node:http';
import { Webhook, WebhookVerificationError } from 'standardwebhooks';
import { carryOut, type Delivery, type Handlers, type OnError } from './deliveries';

/** Far more than a delivery needs. */
const MAX_BYTES = 256 * 1024;
const STATUSES = { DONE: 204, REJECTED: 422, RETRY: 500 };

/** A request listener for `node:http` or Express. It needs the bytes that were signed, so mount it before any body parser. */
export function webhookListener(secret: string, handlers: Handlers, onError: OnError = console.error) {
  const webhook = new Webhook(secret);

  async function answer(request: IncomingMessage): Promise<{ status: number; reason?: string }> {
    if (request.readableEnded)
      throw new Error('A body parser has read the webhook. Mount the listener before it.');
    const parts: Buffer[] = [];
    let bytes = 0;
    for await (const part of request as AsyncIterable<Buffer>)
      if ((bytes += part.length) <= MAX_BYTES) parts.push(part);
    if (bytes > MAX_BYTES) return { status: 413, reason: 'That is too large for a delivery.' };

    const headers = request.headers as Record<string, string>;
    const { type, data } = webhook.verify(Buffer.concat(parts), headers) as { type: string; data: Delivery };
    if (type === 'endpoint.test') return { status: STATUSES.DONE };
    const { outcome, reason } = await carryOut(handlers, data, onError);
    return { status: STATUSES[outcome], reason };
  }

  return async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const { status, reason } = await answer(request).catch((error: unknown) => {
      if (error instanceof WebhookVerificationError) return { status: 401, reason: `${error.message}.` };
      onError(error);
      return { status: STATUSES.RETRY, reason: undefined };
    });
    response
      .writeHead(status, { 'content-type': 'application/json' })
      .end(reason && JSON.stringify({ reason }));
  };
}
