import { setTimeout as sleep } from 'node:timers/promises';
import { type DataSource, type EntityManager, Not } from 'typeorm';
import { ApiError } from '../../../platform/errors';
import { TOKEN_TRUST_MS, type Viewer } from '../../../platform/viewer';
import { Invitation } from '../invitations/invitation.entity';
import { checkNewPassword, type Passwords } from '../passwords/passwords';
import { ALLOWANCES, type Throttle } from '../passwords/throttle';
import { about, record } from '../record';
import { Session } from '../sessions/session.entity';
import { readName } from './account-fields';
import { Account } from './account.entity';
import { updateAccount } from './accounts';
import { lockAccounts } from './locking';

/** What people do to the account that they are signed in to. */
export class OwnAccount {
  constructor(
    private readonly database: DataSource,
    private readonly passwords: Passwords,
    private readonly throttle: Throttle,
  ) {}

  async find({ sessionId, actor }: Viewer): Promise<Account | null> {
    return sessionId ? this.database.manager.findOneBy(Account, { id: actor.id }) : null;
  }

  rename(viewer: Viewer, written: string): Promise<Account> {
    const name = readName(written);
    return this.database.transaction(async (manager) => {
      await lockAccounts(manager, viewer.forumId);
      const account = await signedIn(manager, viewer);
      if (account.name === name) return account;
      const summary = `Changed their name from ${account.name} to ${name}.`;
      await record(manager, {
        by: account,
        action: 'changeName',
        subject: about('account', account),
        summary,
      });
      return updateAccount(manager, account, { name });
    });
  }

  async changePassword(viewer: Viewer, current: string, password: string): Promise<Account> {
    const known = await signedIn(this.database.manager, viewer);
    checkNewPassword(password, known.email);
    const attempt = await this.throttle.charge([ALLOWANCES.passwordChange(known.id)]);
    const [fits] = await attempt.run(() => this.passwords.matching(current, [known]));
    if (!fits) throw new ApiError('BAD_USER_INPUT', 'That is not your current password.');
    await attempt.refund();
    const passwordHash = await this.passwords.hash(password, known);

    const changed = await this.database.transaction(async (manager) => {
      await lockAccounts(manager, viewer.forumId);
      const account = await signedIn(manager, viewer);
      await manager.delete(Session, { accountId: account.id, id: Not(viewer.sessionId ?? '') });
      await manager.delete(Invitation, { id: account.id });
      await record(manager, {
        by: account,
        action: 'changePassword',
        subject: about('account', account),
        summary: 'Changed their password.',
      });
      return updateAccount(manager, account, { passwordHash, passwordTried: false });
    });
    return sleep(TOKEN_TRUST_MS, changed);
  }
}

/** Asks the database, since the session may have been ended after the gateway vouched for it. */
async function signedIn(manager: EntityManager, { sessionId }: Viewer): Promise<Account> {
  if (!sessionId) throw new ApiError('FORBIDDEN', 'A token has no account. Sign in to the dashboard.');
  const session = await manager.findOneBy(Session, { id: sessionId });
  if (!session) throw new ApiError('UNAUTHENTICATED', 'Your session has ended. Sign in again.');
  return manager.findOneByOrFail(Account, { id: session.accountId });
}
