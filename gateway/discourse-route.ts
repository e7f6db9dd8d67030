import { parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import { ApiError } from '../platform/errors';
import type { Peers } from '../platform/graphql/peers';
import { type HttpServer, pathOf } from '../platform/http/http-server';
import { readBody, sendError, sendJson } from '../platform/http/messages';
import { recordOf } from '../platform/http/request-record';
import { LIMITS } from '../platform/limits';
import { SERVICE_VIEWER } from '../platform/viewer';
import { Strangers } from './limits/strangers';
import type { Site } from './sessions/site';

const RECEIVE =
  parse(`mutation Receive($endpointId: ID!, $event: String!, $signature: String!, $body: String!) {
  receiveDiscourseEvent(endpointId: $endpointId, event: $event, signature: $signature, body: $body)
}`);

/** Discourse's webhooks carry a signature in place of a token. The delivery service has the secret, and checks it. */
export function serveDiscourse(http: HttpServer, peers: Peers, site: Site, strangers: Strangers): void {
  // Discourse gives up after a few tries, so strangers must not shut out an endpoint that has signed rightly.
  const proven = new LRUCache<string, true>({ max: 10_000 });
  const roomForProven = new Strangers(site);

  http.route('/discourse/*', async (request, response) => {
    if (request.method !== 'POST') {
      response.setHeader('allow', 'POST');
      return sendError(
        response,
        new ApiError('BAD_USER_INPUT', "This address takes Discourse's webhooks, by POST."),
        405,
      );
    }
    const endpointId = pathOf(request).split('/')[2] ?? '';
    const event = String(request.headers['x-discourse-event'] ?? '');
    const signature = String(request.headers['x-discourse-event-signature'] ?? '');
    if (!/^sha256=[\da-f]{64}$/.test(signature))
      throw new ApiError(
        'UNAUTHENTICATED',
        "The signature is wrong or missing. Check the webhook's payload URL and secret against Beadle's.",
      );

    const viewer = { ...SERVICE_VIEWER, requestId: recordOf(response).id };
    const hold = proven.get(endpointId) ? roomForProven.enter(request, endpointId) : strangers.guess(request);
    try {
      const body = (await readBody(request, LIMITS.webhookBytes, hold.reserve)).toString('base64');
      const taken = await peers.call('delivery', RECEIVE, { endpointId, event, signature, body }, viewer);
      proven.set(endpointId, true);
      sendJson(response, 200, { status: taken ? 'taken' : 'ignored' });
    } catch (error) {
      if (error instanceof ApiError && error.code === 'UNAUTHENTICATED') strangers.guessedWrong(request);
      throw error;
    } finally {
      hold.release();
    }
  });
}
