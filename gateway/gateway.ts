import { ApiError } from '../platform/errors';
import type { Peers } from '../platform/graphql/peers';
import { sendEventStream } from '../platform/http/event-stream';
import type { HttpServer } from '../platform/http/http-server';
import { readJson, sendError } from '../platform/http/messages';
import { recordOf } from '../platform/http/request-record';
import { LIMITS } from '../platform/limits';
import type { Settings } from '../platform/settings';
import type { Logger, Metrics } from '../platform/telemetry';
import { Authenticator } from './authenticator';
import { serveDashboard } from './dashboard';
import { serveDiscourse } from './discourse-route';
import { Documents } from './documents';
import { serveExplorer } from './explorer';
import { startHttpTransport } from './http-transport';
import { Admission } from './limits/admission';
import { Strangers } from './limits/strangers';
import { keepKeysRule } from './operation-policy';
import { serveSessions } from './sessions/session-routes';
import { Site } from './sessions/site';
import { StreamedOperations } from './streamed-operations';
import { composeSupergraph, executableSupergraph, fetchSdls } from './supergraph';
import { WebSocketTransport } from './websocket-transport';

/** Composes whatever subgraphs there are, and serves them at /graphql. Returns the function that stops it. */
export async function startGateway(
  http: HttpServer,
  peers: Peers,
  settings: Settings,
  logger: Logger,
  metrics: Metrics,
): Promise<() => Promise<void>> {
  const subgraphs = await fetchSdls(peers);
  const schema = executableSupergraph(composeSupergraph(subgraphs), peers);
  const documents = new Documents(schema, [keepKeysRule(subgraphs)]);
  const site = new Site(settings);
  const strangers = new Strangers(site);
  const admission = new Admission(settings.requestsPerMinute, metrics);
  const authenticator = new Authenticator(peers, site, strangers);
  const streamed = new StreamedOperations(schema, documents, admission);
  const plain = await startHttpTransport(schema, documents, admission, logger);
  const webSockets = new WebSocketTransport({
    streamed,
    authenticator,
    admission,
    strangers,
    logger,
    metrics,
  });

  http.upgrade('/graphql', webSockets.upgrade);
  http.route('/graphql', async (request, response) => {
    const { authorization, accept } = request.headers;
    const record = recordOf(response);
    const credential = authenticator.credentialOf(request, 'http', authorization);
    const viewer = record.madeBy(await credential.viewer());
    if (request.method !== 'POST') {
      response.setHeader('allow', 'POST');
      return sendError(response, new ApiError('BAD_USER_INPUT', 'Send operations by POST, as JSON.'), 405);
    }
    // An open stream counts as a subscription, and no longer as an operation in flight.
    const toStream = await admission.enter(viewer).during(async (hold) => {
      const body = await readJson(request, LIMITS.requestBytes, { reserve: hold.reserve });
      if (accept?.includes('text/event-stream'))
        return streamed.run(body, { viewer, credential, record, bytes: hold.bytes });
      await plain.answer(body, accept, viewer, response);
    });
    if (toStream) await sendEventStream(response, toStream);
  });
  serveDashboard(http);
  serveSessions(http, peers, site, strangers);
  serveDiscourse(http, peers, site, strangers);
  serveExplorer(http);

  return async () => {
    await webSockets.stop();
    await plain.stop();
  };
}
