import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { ExecutionArgs, ExecutionResult } from 'graphql';
import { parse } from 'graphql';
import { CloseCode } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { WebSocket, WebSocketServer } from 'ws';
import { isStream } from '../platform/async/streams';
import { ApiError } from '../platform/errors';
import type { ResultStream } from '../platform/graphql/subscribe-afresh';
import { LIMITS } from '../platform/limits';
import type { Authenticator } from './authenticator';
import type { StreamedOperations } from './streamed-operations';

const TRY_AGAIN_LATER = 1013;
const PLACEHOLDER = parse('{ __typename }');

/** Browsers cannot set headers on a WebSocket, so the token may also come in `connection_init`. */
function credentialOf(
  authenticator: Authenticator,
  {
    connectionParams,
    extra,
  }: {
    connectionParams?: Record<string, unknown>;
    extra: { request: IncomingMessage };
  },
) {
  const given = Object.entries(connectionParams ?? {}).find(
    ([name]) => name.toLowerCase() === 'authorization',
  );
  return authenticator.credentialOf(
    extra.request,
    'websocket',
    given?.[1] ?? extra.request.headers.authorization,
  );
}

/** A write fails when its client has just left, which closes the socket. graphql-ws would print it as our fault. */
class QuietSocket extends WebSocket {
  override send(data: string, done?: unknown): void {
    super.send(data, () => (done as (() => void) | undefined)?.());
  }
}

export function startWebSocketTransport(operations: StreamedOperations, authenticator: Authenticator) {
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: LIMITS.requestBytes,
    WebSocket: QuietSocket,
  });
  const server = useServer(
    {
      async onConnect(context) {
        try {
          await credentialOf(authenticator, context).viewer();
        } catch (error) {
          const refused = error instanceof ApiError && ['UNAUTHENTICATED', 'FORBIDDEN'].includes(error.code);
          context.extra.socket.close(
            refused ? CloseCode.Forbidden : TRY_AGAIN_LATER,
            refused ? error.code : 'UNAVAILABLE',
          );
          return false;
        }
        return true;
      },
      // The operation has run by the end of this hook. graphql-ws is left to send what came of it.
      async onSubscribe(context, _id, payload) {
        const outcome = await operations.run(payload, credentialOf(authenticator, context));
        if (!isStream(outcome) && outcome.data === undefined && outcome.errors) return outcome.errors;
        return { document: PLACEHOLDER, rootValue: outcome } as ExecutionArgs;
      },
      execute: ({ rootValue }) => rootValue as ResultStream | ExecutionResult,
    },
    sockets,
  );

  return {
    upgrade: (request: IncomingMessage, socket: Duplex, head: Buffer) =>
      sockets.handleUpgrade(request, socket, head, (client) => sockets.emit('connection', client, request)),
    async stop() {
      const closed = server.dispose();
      // A client that has vanished would otherwise be waited for.
      const patience = setTimeout(() => sockets.clients.forEach((client) => client.terminate()), 1000);
      await closed;
      clearTimeout(patience);
    },
  };
}
