import { parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import { sharedLoader } from '../platform/async/batching';
import { ApiError } from '../platform/errors';
import type { Peers } from '../platform/graphql/peers';
import { TOKEN_TRUST_MS, type Viewer } from '../platform/viewer';

const AUTHENTICATE = parse('query Authenticate($secrets: [String!]!) { authenticate(secrets: $secrets) }');

export class Authenticator {
  private readonly trusted = new LRUCache<string, { viewer: Viewer; until: number }>({ max: 10_000 });
  private readonly lookup = sharedLoader((secrets: readonly string[]) =>
    this.peers.call<(Viewer | null)[]>('accounts', AUTHENTICATE, { secrets }),
  );

  constructor(private readonly peers: Peers) {}

  /** Takes the value of an Authorization header. */
  async viewerFor(authorization: unknown): Promise<Viewer> {
    const secret =
      typeof authorization === 'string' ? /^Bearer +([!-~]+) *$/i.exec(authorization)?.[1] : undefined;
    if (!secret)
      throw new ApiError('UNAUTHENTICATED', 'Send a token in the header "Authorization: Bearer <token>".');

    const now = performance.now();
    const known = this.trusted.get(secret);
    if (known && now < known.until) return known.viewer;
    const viewer = await this.lookup.load(secret);
    if (!viewer) throw new ApiError('UNAUTHENTICATED', 'The token is not known, or has been revoked.');
    // Counted from before the question, because a revocation may have followed the answer at once.
    this.trusted.set(secret, { viewer, until: now + TOKEN_TRUST_MS });
    return viewer;
  }
}
