import { ApiError } from '../platform/errors';
import type { Peers } from '../platform/graphql/peers';
import { sendEventStream } from '../platform/http/event-stream';
import type { HttpServer } from '../platform/http/http-server';
import { readJson, sendError } from '../platform/http/messages';
import { LIMITS } from '../platform/limits';
import type { Settings } from '../platform/settings';
import type { Logger } from '../platform/telemetry';
import { Authenticator } from './authenticator';
import { serveDashboard } from './dashboard';
import { serveDiscourse } from './discourse-route';
import { serveExplorer } from './explorer';
import { startHttpTransport } from './http-transport';
import { keepKeysRule } from './operation-policy';
import { serveSessions } from './sessions/session-routes';
import { Site } from './sessions/site';
import { StreamedOperations } from './streamed-operations';
import { composeSupergraph, executableSupergraph, fetchSdls } from './supergraph';
import { startWebSocketTransport } from './websocket-transport';

/** Composes whatever subgraphs there are, and serves them at /graphql. Returns the function that stops it. */
export async function startGateway(
  http: HttpServer,
  peers: Peers,
  settings: Settings,
  logger: Logger,
): Promise<() => Promise<void>> {
  const subgraphs = await fetchSdls(peers);
  const schema = executableSupergraph(composeSupergraph(subgraphs), peers);
  const rules = [keepKeysRule(subgraphs)];
  const site = new Site(settings);
  const authenticator = new Authenticator(peers, site);
  const streamed = new StreamedOperations(schema, rules, logger);
  const plain = await startHttpTransport(schema, rules, logger);
  const webSockets = startWebSocketTransport(streamed, authenticator);

  http.upgrade('/graphql', webSockets.upgrade);
  http.route('/graphql', async (request, response) => {
    const { authorization, accept } = request.headers;
    const credential = authenticator.credentialOf(request, 'http', authorization);
    const viewer = await credential.viewer();
    if (request.method !== 'POST') {
      response.setHeader('allow', 'POST');
      return sendError(response, new ApiError('BAD_USER_INPUT', 'Send operations by POST, as JSON.'), 405);
    }
    const body = await readJson(request, LIMITS.requestBytes);
    if (accept?.includes('text/event-stream'))
      await sendEventStream(response, await streamed.run(body, credential));
    else await plain.answer(body, accept, viewer, response);
  });
  serveDashboard(http);
  serveSessions(http, peers, site);
  serveDiscourse(http, peers);
  serveExplorer(http);

  return async () => {
    await webSockets.stop();
    await plain.stop();
  };
}
