import type { IncomingMessage, ServerResponse } from 'node:http';
import { parse } from 'graphql';
import { z } from 'zod';
import { storable } from '../../platform/collections';
import { ApiError } from '../../platform/errors';
import type { Peers } from '../../platform/graphql/peers';
import type { HttpServer } from '../../platform/http/http-server';
import { readJson, sendError, sendJson } from '../../platform/http/messages';
import { LIMITS } from '../../platform/limits';
import {
  type Acceptance,
  type OpenedSession,
  SESSION_LIFE_MS,
  type SignInAttempt,
} from '../../platform/sign-in';
import type { Strangers } from '../limits/strangers';
import { readCookie, writeCookie } from './cookies';
import type { Site } from './site';

const SIGN_IN = parse('mutation SignIn($attempt: JSON!) { signIn(attempt: $attempt) }');
const SIGN_OUT = parse('mutation SignOut($secret: String!) { signOut(secret: $secret) }');
const INVITATION = parse('query Invitation($secret: String!) { invitation(secret: $secret) }');
const ACCEPT = parse('mutation Accept($acceptance: JSON!) { acceptInvitation(acceptance: $acceptance) }');

const MARK_LIFE_MS = 365 * 24 * 3_600_000;
const MARKS_KEPT = 5;

const text = z.string();

interface Visit {
  request: IncomingMessage;
  response: ServerResponse;
  page: URL;
}

/** Signing in and out, and following a link. They come before there is a viewer, so they are not GraphQL. */
export function serveSessions(http: HttpServer, peers: Peers, site: Site, strangers: Strangers): void {
  function route(path: string, methods: Record<string, (visit: Visit) => Promise<unknown>>): void {
    http.route(path, async (request, response) => {
      response.setHeader('cache-control', 'no-store');
      const handle = methods[request.method ?? ''];
      if (handle) {
        const visit = { request, response, page: site.pageOf(request) };
        return sendJson(response, 200, await strangers.enter(request).during(() => handle(visit)));
      }
      const allowed = Object.keys(methods);
      response.setHeader('allow', allowed.join(', '));
      sendError(response, new ApiError('BAD_USER_INPUT', `Use ${allowed.join(' or ')}.`), 405);
    });
  }

  route('/session', {
    async POST(visit) {
      const body = await readBody(visit, { email: text, password: text, forum: text.nullish() });
      const network = site.clientOf(visit.request);
      const attempt: SignInAttempt = { ...body, network, browserMarks: marksOf(visit) };
      return keep(visit, await peers.call<OpenedSession>('accounts', SIGN_IN, { attempt }));
    },
    async DELETE({ request, response, page }) {
      const secret = readCookie(request, 'session', page);
      if (secret) await peers.call('accounts', SIGN_OUT, { secret });
      writeCookie(response, 'session', page, { value: '', lifeMs: 0 });
      return { signedIn: false };
    },
  });
  route('/session/invitation', {
    POST: async (visit) => peers.call('accounts', INVITATION, await readBody(visit, { secret: text })),
  });
  route('/session/accept', {
    async POST(visit) {
      const fields = { secret: text, name: text, password: text, email: text.nullish() };
      const acceptance: Acceptance = await readBody(visit, fields);
      return keep(visit, await peers.call<OpenedSession>('accounts', ACCEPT, { acceptance }));
    },
  });
}

async function readBody<Fields extends z.ZodRawShape>({ request }: Visit, fields: Fields) {
  const usage = `Send { ${Object.keys(fields)
    .map((name) => `"${name}": "…"`)
    .join(', ')} }.`;
  const { data } = z.object(fields).safeParse(await readJson(request, LIMITS.signInBytes, { usage }));
  if (!data) throw new ApiError('BAD_USER_INPUT', usage);
  return storable(data) as typeof data;
}

function marksOf({ request, page }: Visit): string[] {
  return readCookie(request, 'browser', page)?.split('.', MARKS_KEPT) ?? [];
}

function keep(visit: Visit, { secret, browserMark }: OpenedSession) {
  const marks = [...new Set([browserMark, ...marksOf(visit)])].slice(0, MARKS_KEPT);
  writeCookie(visit.response, 'session', visit.page, { value: secret, lifeMs: SESSION_LIFE_MS });
  writeCookie(visit.response, 'browser', visit.page, { value: marks.join('.'), lifeMs: MARK_LIFE_MS });
  return { signedIn: true };
}
