import { createHmac, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type DataSource, type EntityManager, In, MoreThan } from 'typeorm';
import { indexBy } from '../../../platform/collections';
import { type OpenedSession, SESSION_LIFE_MS } from '../../../platform/sign-in';
import { TOKEN_TRUST_MS, type Viewer } from '../../../platform/viewer';
import { Account, ACTIVE } from '../accounts/account.entity';
import { updateAccount } from '../accounts/accounts';
import { about, record } from '../record';
import { hashOf, newSecret } from '../secrets';
import { Session } from './session.entity';

export const IDLE_MS = 24 * 3_600_000;
/** Saves a write for each request. */
const NOTE_USE_EVERY_MS = 60_000;

const ago = (milliseconds: number) => new Date(Date.now() - milliseconds);

/** Shows that a browser has once signed in with the account's present password. It opens nothing. */
export const browserMarkOf = ({ id, passwordHash }: Account) =>
  createHmac('sha256', passwordHash ?? '')
    .update(id)
    .digest('base64url');

export async function openSession(manager: EntityManager, account: Account): Promise<OpenedSession> {
  const [secret, now] = [newSecret(), new Date()];
  const session = { id: randomUUID(), accountId: account.id, createdAt: now, usedAt: now };
  await manager.insert(Session, { ...session, hash: hashOf(secret) });
  await updateAccount(manager, account, { signedInAt: now });
  const subject = about('account', account);
  await record(manager, { by: account, action: 'signIn', subject, summary: 'Signed in.' });
  return { secret, browserMark: browserMarkOf(account) };
}

export class Sessions {
  constructor(private readonly database: DataSource) {}

  /** `inUse` is false when only a stream is being checked, which does not keep a session from going idle. */
  async authenticate(secrets: readonly string[], inUse: boolean): Promise<(Viewer | null)[]> {
    const { manager } = this.database;
    const hashes = secrets.map(hashOf);
    const live = await manager.findBy(Session, {
      hash: In(hashes),
      createdAt: MoreThan(ago(SESSION_LIFE_MS)),
      usedAt: MoreThan(ago(IDLE_MS)),
    });
    const owners = await manager.findBy(Account, { ...ACTIVE, id: In(live.map((each) => each.accountId)) });
    for (const { id, usedAt } of inUse ? live : []) {
      if (usedAt < ago(NOTE_USE_EVERY_MS)) await manager.update(Session, { id }, { usedAt: new Date() });
    }

    const [sessions, accounts] = [indexBy(live, ({ hash }) => hash), indexBy(owners, ({ id }) => id)];
    return hashes.map((hash) => {
      const session = sessions.get(hash);
      const account = session && accounts.get(session.accountId);
      if (!account) return null;
      const { id, name, role, forumId, boardIds, operator } = account;
      return { actor: { id, name }, sessionId: session.id, role, forumId, boardIds, operator };
    });
  }

  async end(secret: string): Promise<boolean> {
    const { affected } = await this.database.manager.delete(Session, { hash: hashOf(secret) });
    return sleep(TOKEN_TRUST_MS, Boolean(affected));
  }
}
