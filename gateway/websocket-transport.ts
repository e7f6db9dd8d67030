import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type ExecutionArgs, parse } from 'graphql';
import { CloseCode, type Context, handleProtocols, makeServer } from 'graphql-ws';
import { type ServerOptions, type WebSocket, WebSocketServer } from 'ws';
import { isStream } from '../platform/async/streams';
import type { ApiError } from '../platform/errors';
import { toApiError } from '../platform/graphql/public-errors';
import type { ResultStream } from '../platform/graphql/subscribe-afresh';
import { STATUSES } from '../platform/http/messages';
import { REQUEST_ID_HEADER, requestIdOf, RequestRecord } from '../platform/http/request-record';
import { LIMITS } from '../platform/limits';
import type { Logger, Metrics } from '../platform/telemetry';
import type { Authenticator } from './authenticator';
import { GuardedSocket, TRY_AGAIN_LATER } from './guarded-socket';
import type { Admission } from './limits/admission';
import type { Hold } from './limits/capacity';
import type { Strangers } from './limits/strangers';
import { whenEnded } from './stream-guard';
import type { Outcome, StreamedOperations } from './streamed-operations';

const GOING_AWAY = 1001;
const MAX_REASON_LENGTH = 123;
/** A client that has vanished would otherwise be waited for when its socket is closed. */
const CLOSING_MS = 1000;
const PLACEHOLDER = parse('{ __typename }');

interface Client {
  socket: WebSocket;
  guard: GuardedSocket;
  request: IncomingMessage;
  operations: number;
  /** graphql-ws forgets a stream whose id is used again while it starts. */
  streams: Set<ResultStream>;
}

type ClientContext = Context<Record<string, unknown> | undefined, Client>;

interface Dependencies {
  streamed: StreamedOperations;
  authenticator: Authenticator;
  admission: Admission;
  strangers: Strangers;
  logger: Logger;
  metrics: Metrics;
}

/** Operations over graphql-ws. */
export class WebSocketTransport {
  private readonly requestIds = new WeakMap<IncomingMessage, string>();
  private readonly sockets = new WebSocketServer({
    noServer: true,
    maxPayload: LIMITS.requestBytes,
    closeTimeout: CLOSING_MS,
    handleProtocols,
  } as ServerOptions);
  private readonly protocol = makeServer<ClientContext['connectionParams'], Client>({
    connectionInitWaitTimeout: LIMITS.greetingSeconds * 1000,
    onConnect: (context) => this.greet(context),
    // The operation has run by the end of this hook. graphql-ws is left to send what came of it.
    onSubscribe: async (context, _id, payload) => {
      const outcome = await this.run(context, payload);
      if (!isStream(outcome) && outcome.data === undefined && outcome.errors) return outcome.errors;
      return { document: PLACEHOLDER, rootValue: outcome } as ExecutionArgs;
    },
    execute: ({ rootValue }) => rootValue as Outcome,
  });

  constructor(private readonly use: Dependencies) {
    this.sockets.on('headers', (headers, request) =>
      headers.push(`${REQUEST_ID_HEADER}: ${this.requestIds.get(request)}`),
    );
  }

  readonly upgrade = (request: IncomingMessage, connection: Duplex, head: Buffer): void => {
    const record = this.newRecord(requestIdOf(request));
    let greeting: Hold;
    try {
      greeting = this.use.strangers.enter(request, 'websocket');
    } catch (error) {
      return refuseUpgrade(connection, record, this.refusal(error, record));
    }
    connection.once('close', () => greeting.release());
    this.requestIds.set(request, record.id);
    this.sockets.handleUpgrade(request, connection, head, (socket) => {
      const guard = new GuardedSocket(socket, connection, greeting, this.use.admission, record);
      this.serve({ socket, guard, request, operations: 0, streams: new Set() });
    });
  };

  async stop(): Promise<void> {
    const closed = once(this.sockets, 'close');
    this.sockets.close();
    for (const socket of this.sockets.clients) socket.close(GOING_AWAY, 'Going away');
    await closed;
  }

  private serve(client: Client): void {
    const { socket, guard, streams } = client;
    const fail = (error: unknown) =>
      socket.close(CloseCode.InternalServerError, toApiError(error, guard.record.logger).code);
    const closed = this.protocol.opened(
      {
        protocol: socket.protocol,
        send: (message) => guard.send(message),
        close: (code, reason) =>
          socket.close(code, reason?.replace(/[^ -~]/g, '?').slice(0, MAX_REASON_LENGTH)),
        onMessage: (handle) =>
          socket.on('message', (data: Buffer) => void handle(data.toString()).catch(fail)),
      },
      client,
    );
    socket.once('close', (code, reason) => {
      Promise.all([closed(code, String(reason)), ...Array.from(streams, (each) => each.return())]).catch(
        fail,
      );
    });
  }

  private async greet(context: ClientContext): Promise<boolean> {
    const { socket, guard } = context.extra;
    try {
      guard.belongsTo(guard.record.madeBy(await this.credentialOf(context).viewer()));
      guard.record.finish(101);
      return true;
    } catch (error) {
      const { code, message } = this.refusal(error, guard.record);
      if (code === 'UNAUTHENTICATED' || code === 'FORBIDDEN') socket.close(CloseCode.Forbidden, code);
      else socket.close(TRY_AGAIN_LATER, `${code}: ${message}`.slice(0, MAX_REASON_LENGTH));
      return false;
    }
  }

  private async run(context: ClientContext, payload: unknown): Promise<Outcome> {
    const { guard, streams } = context.extra;
    const record = this.newRecord(`${guard.record.id}.${++context.extra.operations}`);
    try {
      const outcome = await guard.admit(record).during(async ({ bytes }) => {
        const credential = this.credentialOf(context);
        const viewer = record.madeBy(await credential.viewer());
        return this.use.streamed.run(payload, { viewer, credential, record, bytes });
      });
      record.finish(200);
      if (!isStream(outcome)) return outcome;
      const stream: ResultStream = whenEnded(outcome, () => streams.delete(stream));
      streams.add(stream);
      return stream;
    } catch (error) {
      return { errors: [this.refusal(error, record)] };
    }
  }

  /** Browsers cannot set headers on a WebSocket, so the token may also come in `connection_init`. */
  private credentialOf({ connectionParams = {}, extra: { request } }: ClientContext) {
    const given = Object.entries(connectionParams).find(([name]) => name.toLowerCase() === 'authorization');
    return this.use.authenticator.credentialOf(
      request,
      'websocket',
      given?.[1] ?? request.headers.authorization,
    );
  }

  private newRecord(id: string): RequestRecord {
    return new RequestRecord(id, 'websocket', this.use.logger, this.use.metrics);
  }

  private refusal(error: unknown, record: RequestRecord): ApiError {
    const refusal = toApiError(error, record.logger);
    record.note([refusal]);
    record.finish(STATUSES[refusal.code]);
    return refusal;
  }
}

function refuseUpgrade(connection: Duplex, { id }: RequestRecord, refusal: ApiError): void {
  const head = [
    'HTTP/1.1 503 Service Unavailable',
    'connection: close',
    'content-type: application/json',
    'retry-after: 1',
    `${REQUEST_ID_HEADER}: ${id}`,
  ];
  connection.on('error', () => connection.destroy());
  connection.end([...head, '', JSON.stringify({ errors: [refusal] })].join('\r\n'), () =>
    connection.destroy(),
  );
}
