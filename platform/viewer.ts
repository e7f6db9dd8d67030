import type { Actor } from './actor';

export enum Role {
  FORUM = 'FORUM',
  MODERATOR = 'MODERATOR',
  ADMIN = 'ADMIN',
}

/** On whose behalf a subgraph is called: a token's holder, or Beadle itself. */
export interface Viewer {
  role: Role | 'SERVICE';
  forumId: string;
  /** The token, or the account that is signed in. */
  actor: Actor;
  /** Set when an account is signed in. It is not the cookie's secret. */
  sessionId?: string;
  /** Null sees every board. */
  boardIds: readonly string[] | null;
  /** May create forums and issue their tokens. */
  operator: boolean;
  /** The request that the call serves, for the log. Work that requests share has none. */
  requestId?: string;
}

/** Belongs to no forum: services name the forum in each item of a batch. */
export const SERVICE_VIEWER: Viewer = {
  role: 'SERVICE',
  forumId: '',
  actor: { id: '', name: 'Beadle' },
  boardIds: null,
  operator: false,
};

/**
 * How long a gateway may trust a token or a session without asking again.
 * Revoking waits this out, so that a revoked token is dead on every replica when the answer comes.
 */
export const TOKEN_TRUST_MS = 500;

/** Made anew for each operation and for each event of a subscription. */
export interface RequestContext {
  viewer: Viewer;
}

export function seesBoard(viewer: Viewer, boardId: string | null | undefined): boolean {
  return viewer.boardIds === null || (typeof boardId === 'string' && viewer.boardIds.includes(boardId));
}
