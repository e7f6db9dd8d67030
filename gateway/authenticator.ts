import type { IncomingMessage } from 'node:http';
import { parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import { sharedLoader } from '../platform/async/batching';
import { ApiError } from '../platform/errors';
import type { Peers } from '../platform/graphql/peers';
import { TOKEN_TRUST_MS, type Viewer } from '../platform/viewer';
import type { Strangers } from './limits/strangers';
import { hasSessionCookie, readCookie } from './sessions/cookies';
import type { Site } from './sessions/site';

export const TOKENS = parse('query Authenticate($secrets: [String!]!) { authenticate(secrets: $secrets) }');
const SESSIONS = parse(`query AuthenticateSessions($secrets: [String!]!, $inUse: Boolean!) {
  authenticateSessions(secrets: $secrets, inUse: $inUse)
}`);

export const bearerToken = (authorization: string) => /^Bearer +([!-~]+) *$/i.exec(authorization)?.[1];

/** What a request showed. Both questions fail once it has been revoked or has ended. */
export interface Credential {
  viewer(): Promise<Viewer>;
  /** For an open stream. It does not count as use of a session. */
  viewerStill(): Promise<Viewer>;
}

export class Authenticator {
  private readonly tokens: Lookup;
  private readonly sessions: Lookup;
  private readonly watchedSessions: Lookup;

  constructor(
    peers: Peers,
    private readonly site: Site,
    strangers: Strangers,
  ) {
    this.tokens = trusting(strangers, 'The token is not known, or has been revoked.', (secrets) =>
      peers.call('accounts', TOKENS, { secrets }),
    );
    const sessions = (inUse: boolean) =>
      trusting(strangers, 'Your session has ended. Sign in again.', (secrets) =>
        peers.call('accounts', SESSIONS, { secrets, inUse }),
      );
    this.sessions = sessions(true);
    this.watchedSessions = sessions(false);
  }

  /** The bearer token if anything is offered as one, else the session's cookie. */
  credentialOf(
    request: IncomingMessage,
    transport: 'http' | 'websocket',
    authorization: unknown,
  ): Credential {
    const offered = typeof authorization === 'string' ? authorization : '';
    const token = bearerToken(offered);
    if (token) return { viewer: () => this.tokens(token, request), viewerStill: () => this.tokens(token) };

    // Another scheme, such as Basic, is meant for a proxy.
    const session =
      !/^Bearer/i.test(offered) &&
      hasSessionCookie(request) &&
      readCookie(request, 'session', this.site.pageOf(request, transport));
    if (session)
      return {
        viewer: () => this.sessions(session, request),
        viewerStill: () => this.watchedSessions(session),
      };
    throw new ApiError(
      'UNAUTHENTICATED',
      'Send a token in the header "Authorization: Bearer <token>", or sign in.',
    );
  }
}

/** Without a request, the secret is that of an open stream. */
type Lookup = (secret: string, request?: IncomingMessage) => Promise<Viewer>;

/** Asks for secrets in batches, and trusts each answer for a moment. */
function trusting(
  strangers: Strangers,
  refusal: string,
  ask: (secrets: readonly string[]) => Promise<(Viewer | null)[]>,
): Lookup {
  const trusted = new LRUCache<string, { viewer: Viewer; until: number }>({ max: 10_000 });
  // So that a client which keeps sending a revoked token does not use up its network's guesses.
  const wrong = new LRUCache<string, true>({
    ttl: TOKEN_TRUST_MS,
    maxSize: 1_000_000,
    sizeCalculation: (_, secret) => 100 + secret.length,
  });
  const loader = sharedLoader(ask);
  return async (secret, request) => {
    const now = performance.now();
    const known = trusted.get(secret);
    if (known && now < known.until) return known.viewer;
    if (wrong.has(secret)) throw new ApiError('UNAUTHENTICATED', refusal);

    // A secret that was right before is no guess, so nobody who shares its address can lock it out.
    const viewer = await (known || !request
      ? loader.load(secret)
      : strangers.guess(request).during(() => loader.load(secret)));
    if (!viewer) {
      if (request && !wrong.has(secret)) strangers.guessedWrong(request);
      wrong.set(secret, true);
      trusted.delete(secret);
      throw new ApiError('UNAUTHENTICATED', refusal);
    }
    // Counted from before the question, because a revocation may have followed the answer at once.
    trusted.set(secret, { viewer, until: now + TOKEN_TRUST_MS });
    return viewer;
  };
}
