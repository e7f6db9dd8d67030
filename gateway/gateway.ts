import { ApiError } from '../platform/errors';
import type { Peers } from '../platform/graphql/peers';
import { sendEventStream } from '../platform/http/event-stream';
import type { HttpServer } from '../platform/http/http-server';
import { readJson, sendError } from '../platform/http/messages';
import { LIMITS } from '../platform/limits';
import type { Logger } from '../platform/telemetry';
import { Authenticator } from './authenticator';
import { serveDashboard } from './dashboard';
import { serveExplorer } from './explorer';
import { startHttpTransport } from './http-transport';
import { keepKeysRule } from './operation-policy';
import { StreamedOperations } from './streamed-operations';
import { composeSupergraph, executableSupergraph, fetchSdls } from './supergraph';
import { startWebSocketTransport } from './websocket-transport';

/** Composes whatever subgraphs there are, and serves them at /graphql. Returns the function that stops it. */
export async function startGateway(
  http: HttpServer,
  peers: Peers,
  logger: Logger,
): Promise<() => Promise<void>> {
  const subgraphs = await fetchSdls(peers);
  const schema = executableSupergraph(composeSupergraph(subgraphs), peers);
  const rules = [keepKeysRule(subgraphs)];
  const authenticator = new Authenticator(peers);
  const streamed = new StreamedOperations(schema, rules, authenticator, logger);
  const plain = await startHttpTransport(schema, rules, logger);
  const webSockets = startWebSocketTransport(streamed, authenticator);

  http.upgrade('/graphql', webSockets.upgrade);
  http.route('/graphql', async (request, response) => {
    const { authorization, accept } = request.headers;
    const viewer = await authenticator.viewerFor(authorization);
    if (request.method !== 'POST') {
      response.setHeader('allow', 'POST');
      return sendError(response, new ApiError('BAD_USER_INPUT', 'Send operations by POST, as JSON.'), 405);
    }
    const body = await readJson(request, LIMITS.requestBytes);
    if (accept?.includes('text/event-stream'))
      await sendEventStream(response, await streamed.run(body, authorization));
    else await plain.answer(body, accept, viewer, response);
  });
  serveDashboard(http);
  serveExplorer(http);

  return async () => {
    await webSockets.stop();
    await plain.stop();
  };
}
