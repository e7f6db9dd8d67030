import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError, messageOf, OperatorError, systemCode } from '../errors';
import { toApiError } from '../graphql/public-errors';
import { LIMITS } from '../limits';
import type { Logger, Metrics } from '../telemetry';
import { type Handler, sendError, sendNotFound } from './messages';
import { closeWithConnection } from './pipelining';
import { keepRecord, REQUEST_ID_HEADER, requestIdOf, RequestRecord } from './request-record';

type UpgradeHandler = (request: IncomingMessage, socket: Duplex, head: Buffer) => void;

const DRAIN_MS = 15_000;

export const pathOf = (request: IncomingMessage) => request.url?.split('?', 1)[0] ?? '';
const wildcardOf = (request: IncomingMessage) => pathOf(request).replace(/^(\/[^/]+\/).*/, '$1*');

/** One port for a whole process. It listens from the first moment, and gains routes as parts come up. */
export class HttpServer {
  /** Until then, a path without a route may yet get one. */
  started = false;
  notFound: Handler = (_, response) => sendNotFound(response);
  private readonly routes = new Map<string, Handler>();
  private readonly upgrades = new Map<string, UpgradeHandler>();
  private readonly inFlight = new Set<ServerResponse>();
  // Longer than proxies and clients keep an idle connection, so that they are the ones to close it.
  private readonly server = createServer({ keepAliveTimeout: 75_000 }, (request, response) => {
    void this.handle(request, response);
  });

  constructor(
    private readonly logger: Logger,
    private readonly metrics: Metrics,
  ) {
    this.server.on('upgrade', (request, socket, head) => {
      const upgrade = this.upgrades.get(pathOf(request));
      if (upgrade) upgrade(request, socket, head);
      else socket.destroy();
    });
  }

  /** A path that ends in `/*` takes everything below its one segment. */
  route(path: string, handler: Handler): void {
    this.routes.set(path, handler);
  }

  upgrade(path: string, handler: UpgradeHandler): void {
    this.upgrades.set(path, handler);
  }

  /** Returns the address at which this machine reaches it. */
  async listen(host: string, port: number): Promise<string> {
    try {
      await once(this.server.listen(port, host), 'listening');
    } catch (error) {
      throw new OperatorError(
        systemCode(error) === 'EADDRINUSE'
          ? `Port ${port} is already in use on ${host}. Stop what is using it, or set PORT to another.`
          : `Cannot listen on ${host}, port ${port}: ${messageOf(error)}. Check HOST and PORT.`,
      );
    }
    const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
    return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${(this.server.address() as AddressInfo).port}`;
  }

  /** Answers the requests under way. Event streams never end, so they are cut, and their clients reconnect. */
  async close(): Promise<void> {
    this.server.close();
    const answering = () =>
      [...this.inFlight].some((response) => !response.headersSent || response.writableEnded);
    for (const deadline = Date.now() + DRAIN_MS; answering() && Date.now() < deadline;) await sleep(10);
    this.server.closeAllConnections();
  }

  private async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = pathOf(request);
    const route = this.routes.has(path) ? path : wildcardOf(request);
    const handler = this.routes.get(route);
    // The route and not the path, which is the client's to choose and may hold a secret.
    const record = new RequestRecord(
      requestIdOf(request),
      handler ? route : 'other',
      this.logger,
      this.metrics,
    );
    keepRecord(response, record);
    response.setHeader(REQUEST_ID_HEADER, record.id);
    closeWithConnection(request, response);
    this.inFlight.add(response);
    response.once('close', () => this.inFlight.delete(response));
    response.setHeader('x-content-type-options', 'nosniff');
    if (!this.server.listening) response.setHeader('connection', 'close');
    try {
      if (handler) await handler(request, response);
      else if (!this.started) throw new ApiError('UNAVAILABLE', 'Beadle is starting. Try again shortly.');
      else await this.notFound(request, response);
    } catch (error) {
      if (response.headersSent) response.destroy();
      else sendError(response, toApiError(error, record.logger));
    }
    record.finish(response.statusCode);
    if (response.writableLength > 0)
      response.setTimeout(LIMITS.unreadSeconds * 1000, () => {
        record.dropped('unreadSeconds');
        response.destroy();
      });
  }
}
