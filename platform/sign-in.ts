import type { Role } from './viewer';

// What passes between the gateway, which keeps the cookies, and the accounts service, which keeps the sessions.

/** A session ends this long after signing in, however much it is used. */
export const SESSION_LIFE_MS = 14 * 24 * 3_600_000;

export interface SignInAttempt {
  email: string;
  password: string;
  /** Needed only when the password opens several. */
  forum?: string | null;
  network: string;
  /** What earlier sign-ins left in this browser. */
  browserMarks: string[];
}

export interface OpenedSession {
  secret: string;
  browserMark: string;
}

export interface InvitationSummary {
  purpose: 'FIRST_ADMIN' | 'INVITATION' | 'RESET';
  forum: string;
  role: Role;
  /** The first admin has neither yet. */
  email: string | null;
  name: string | null;
}

export interface Acceptance {
  secret: string;
  name: string;
  password: string;
  /** Only the first admin chooses one. */
  email?: string | null;
}
