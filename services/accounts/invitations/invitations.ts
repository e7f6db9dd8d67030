import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type DataSource, type EntityManager, MoreThan } from 'typeorm';
import { ApiError } from '../../../platform/errors';
import type { Acceptance, InvitationSummary, OpenedSession } from '../../../platform/sign-in';
import { Role, TOKEN_TRUST_MS } from '../../../platform/viewer';
import { readEmail, readName } from '../accounts/account-fields';
import { Account, ACTIVE } from '../accounts/account.entity';
import { createAccount, updateAccount } from '../accounts/accounts';
import { lockAccounts } from '../accounts/locking';
import { Forum } from '../forums/forum.entity';
import type { Forums } from '../forums/forums';
import { checkNewPassword, type Passwords } from '../passwords/passwords';
import { about, record } from '../record';
import { hashOf } from '../secrets';
import { Session } from '../sessions/session.entity';
import { openSession } from '../sessions/sessions';
import { Invitation } from './invitation.entity';
import { issueLink } from './links';

const DEAD_LINK =
  'This link has been used, has expired or has been replaced by a newer one. Ask an admin for a new link.';

/** What the holder of a link can do, without being signed in. */
export class Invitations {
  constructor(
    private readonly database: DataSource,
    private readonly forums: Forums,
    private readonly passwords: Passwords,
  ) {}

  /** A new link for whoever runs Beadle, unless they have an account that can sign in. */
  inviteFirstAdmin(): Promise<string | null> {
    return this.database.transaction(async (manager) => {
      const { id } = await this.forums.ensureDefault(manager);
      await lockAccounts(manager, id);
      if (await manager.existsBy(Account, { ...ACTIVE, forumId: id, operator: true })) return null;
      await record(manager, {
        by: null,
        action: 'inviteFirstAdmin',
        subject: about('forum', { id, forumId: id }),
        summary: 'Printed a link for the first admin.',
      });
      return (await issueLink(manager, { id, forumId: id, firstAdmin: true })).path;
    });
  }

  async describe(secret: string): Promise<InvitationSummary> {
    const { manager } = this.database;
    const { invitation, account } = await follow(manager, secret);
    const { name: forum } = await manager.findOneByOrFail(Forum, { id: invitation.forumId });
    if (!account) return { purpose: 'FIRST_ADMIN', forum, role: Role.ADMIN, email: null, name: null };
    const { role, email, name } = account;
    return { purpose: account.passwordHash ? 'RESET' : 'INVITATION', forum, role, email, name };
  }

  async accept({ secret, password, ...written }: Acceptance): Promise<OpenedSession> {
    const { invitation, account: invited } = await follow(this.database.manager, secret);
    const { forumId } = invitation;
    const [email, name] = [invited?.email ?? readEmail(written.email ?? ''), readName(written.name)];
    checkNewPassword(password, email);
    const passwordHash = await this.passwords.hash(password, { email, forumId });

    const { opened, endedSessions } = await this.database.transaction(async (manager) => {
      await lockAccounts(manager, forumId);
      const account =
        (await follow(manager, secret)).account ?? (await makeOperator(manager, { forumId, email, name }));
      const summary = account.passwordHash ? 'Set a new password from a link.' : 'Accepted an invitation.';
      await manager.delete(Invitation, [invitation.id, account.id]);
      const { affected } = await manager.delete(Session, { accountId: account.id });
      await updateAccount(manager, account, { name, passwordHash, passwordTried: false });
      await record(manager, {
        by: account,
        action: 'acceptInvitation',
        subject: about('account', account),
        summary: invitation.firstAdmin ? `Became the operator, as ${email}.` : summary,
      });
      return { opened: await openSession(manager, account), endedSessions: affected };
    });
    return endedSessions ? sleep(TOKEN_TRUST_MS, opened) : opened;
  }
}

async function follow(manager: EntityManager, secret: string) {
  const invitation = await manager.findOneBy(Invitation, {
    hash: hashOf(secret),
    expiresAt: MoreThan(new Date()),
  });
  if (!invitation) throw new ApiError('BAD_USER_INPUT', DEAD_LINK);
  const { id, firstAdmin } = invitation;
  return { invitation, account: firstAdmin ? null : await manager.findOneByOrFail(Account, { id }) };
}

/** An account that has the address already is taken over, so that no admin can stand in the operator's way. */
async function makeOperator(
  manager: EntityManager,
  fields: Pick<Account, 'forumId' | 'email' | 'name'>,
): Promise<Account> {
  const role = Role.ADMIN;
  const account =
    (await manager.findOneBy(Account, { forumId: fields.forumId, email: fields.email })) ??
    (await createAccount(manager, { ...fields, id: randomUUID(), role }));
  return updateAccount(manager, account, { role, boardIds: null, operator: true, disabledAt: null });
}
