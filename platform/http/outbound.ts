import { lookup } from 'node:dns';
import * as http from 'node:http';
import * as https from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import type { z } from 'zod';
import { systemCode } from '../errors';
import { objectionTo } from './address-guard';

const MAX_REPLY_BYTES = 1024 * 1024;

export interface Call {
  /** POST by default. */
  method?: 'GET' | 'POST' | 'PUT' | 'DELETE';
  url: URL;
  headers: Record<string, string>;
  body: string;
}

export interface Reply {
  status: number;
  headers: http.IncomingHttpHeaders;
  body: string;
}

/** Its message follows a colon, and holds nothing that was sent: an address may carry a key. */
export class OutboundError extends Error {}

/** Calls addresses that admins have given. It follows no redirect, and checks the address that it really connects to. */
export class Outbound {
  /** Its own, so that no connection made without the check is used again here. */
  private readonly agents: { plain: http.Agent; secure: https.Agent };

  constructor(private readonly settings: { allowPrivateAddresses: boolean }) {
    const options = { keepAlive: true, timeout: 4000, lookup: this.guardedLookup };
    this.agents = { plain: new http.Agent(options), secure: new https.Agent(options) };
  }

  /** For a URL with an IP address in it. A name is checked each time it is resolved. */
  objectionTo({ hostname }: URL): string | undefined {
    const host = hostname.replace(/^\[|\]$/g, '');
    return isIP(host) ? objectionTo(host, this.settings.allowPrivateAddresses) : undefined;
  }

  /** The time-out covers the whole exchange, so a reply that trickles cannot outlast it. */
  async request(call: Call, timeoutMs: number): Promise<Reply> {
    const objection = this.objectionTo(call.url);
    if (objection) throw new OutboundError(objection);
    const signal = AbortSignal.timeout(timeoutMs);
    try {
      return await read(await this.send(call, signal));
    } catch (error) {
      if (error instanceof OutboundError) throw error;
      if (signal.aborted) throw new OutboundError(`it did not answer within ${timeoutMs} ms`);
      throw new OutboundError(`it could not be reached (${systemCode(error) || 'no reason given'})`);
    }
  }

  private send(
    { method = 'POST', url, headers, body }: Call,
    signal: AbortSignal,
  ): Promise<http.IncomingMessage> {
    const [{ request }, agent] =
      url.protocol === 'https:' ? [https, this.agents.secure] : [http, this.agents.plain];
    // Left to itself, Node gives a DELETE's body no length.
    const own = {
      'user-agent': 'Beadle',
      ...(method !== 'GET' && { 'content-length': Buffer.byteLength(body) }),
    };
    return new Promise((resolve, reject) => {
      request(url, { method, headers: { ...own, ...headers }, agent, signal }, resolve)
        .on('error', reject)
        .end(body);
    });
  }

  private readonly guardedLookup: LookupFunction = (hostname, options, callback) =>
    lookup(hostname, options, (error, found, family) => {
      if (error) return callback(error, '');
      const objection = [found]
        .flat()
        .map((each) =>
          objectionTo(typeof each === 'string' ? each : each.address, this.settings.allowPrivateAddresses),
        )
        .find(Boolean);
      callback(objection ? new OutboundError(objection) : null, found, family);
    });
}

async function read(response: http.IncomingMessage): Promise<Reply> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new OutboundError('its answer was over 1 MB');
    chunks.push(chunk);
  }
  return {
    status: response.statusCode ?? 0,
    headers: response.headers,
    body: new TextDecoder().decode(Buffer.concat(chunks)),
  };
}

export function webAddress(written: string): URL | null {
  return /^https?:\/\//i.test(written) ? URL.parse(written) : null;
}

export function jsonIn<Shape>({ body }: Reply, shape: z.ZodType<Shape>): Shape | undefined {
  try {
    return shape.safeParse(JSON.parse(body)).data;
  } catch {
    return undefined;
  }
}

/** How long a reply asks the caller to wait. */
export function retryAfterMs({ headers }: Reply): number | undefined {
  const [exact = '', written = ''] = [headers['retry-after-ms']?.toString(), headers['retry-after']];
  const ms = [
    parseFloat(exact),
    /^[\d.]+$/.test(written) ? Number(written) * 1000 : Date.parse(written) - Date.now(),
  ];
  return ms.find((each) => each >= 0);
}
