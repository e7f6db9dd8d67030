import { parse } from 'graphql';
import { ApiError } from '../platform/errors';
import type { Peers } from '../platform/graphql/peers';
import { type HttpServer, pathOf } from '../platform/http/http-server';
import { readBody, sendError, sendJson } from '../platform/http/messages';
import { LIMITS } from '../platform/limits';

const RECEIVE =
  parse(`mutation Receive($endpointId: ID!, $event: String!, $signature: String!, $body: String!) {
  receiveDiscourseEvent(endpointId: $endpointId, event: $event, signature: $signature, body: $body)
}`);

/** Discourse's webhooks carry a signature in place of a token. The delivery service has the secret, and checks it. */
export function serveDiscourse(http: HttpServer, peers: Peers): void {
  http.route('/discourse/*', async (request, response) => {
    if (request.method !== 'POST') {
      response.setHeader('allow', 'POST');
      return sendError(
        response,
        new ApiError('BAD_USER_INPUT', "This address takes Discourse's webhooks, by POST."),
        405,
      );
    }
    const taken = await peers.call<boolean>('delivery', RECEIVE, {
      endpointId: pathOf(request).split('/')[2],
      event: String(request.headers['x-discourse-event'] ?? ''),
      signature: String(request.headers['x-discourse-event-signature'] ?? ''),
      body: (await readBody(request, LIMITS.webhookBytes)).toString('base64'),
    });
    sendJson(response, 200, { status: taken ? 'taken' : 'ignored' });
  });
}
