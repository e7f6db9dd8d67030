import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type DataSource, type EntityManager, Not } from 'typeorm';
import { readPage } from '../../../platform/database/pages';
import { inForum, isUuid } from '../../../platform/database/queries';
import { ApiError } from '../../../platform/errors';
import type { Page, PageArgs } from '../../../platform/graphql/connection';
import { Role, TOKEN_TRUST_MS, type Viewer } from '../../../platform/viewer';
import type { Forums } from '../forums/forums';
import { Invitation } from '../invitations/invitation.entity';
import { issueLink } from '../invitations/links';
import { about, record } from '../record';
import { describeRights, type Rights } from '../rights';
import { Session } from '../sessions/session.entity';
import { readEmail, readName, readRights } from './account-fields';
import { Account, AccountStatus, ACTIVE } from './account.entity';
import type { AccountLink, InvitationInput, LosingAccountArgs } from './account.types';
import { lockAccounts } from './locking';

type Change<Result> = (
  manager: EntityManager,
  account: Account,
  log: (action: string, summary: string) => Promise<void>,
) => Promise<Result>;

/** What admins do to accounts. */
export class Accounts {
  constructor(
    private readonly database: DataSource,
    private readonly forums: Forums,
  ) {}

  async list(viewer: Viewer, forumName: string | null | undefined, page: PageArgs): Promise<Page<Account>> {
    const forum = await this.forums.administeredBy(viewer, forumName);
    const accounts = this.database.getRepository(Account);
    return readPage(inForum(accounts, { ...viewer, forumId: forum.id }), 'position', page);
  }

  async invite(viewer: Viewer, input: InvitationInput): Promise<AccountLink> {
    const [email, rights] = [readEmail(input.email), readRights(input)];
    const name = readName(input.name ?? email.replace(/@.*/, ''));
    const { id: forumId } = await this.forums.administeredBy(viewer, input.forum);
    return this.database.transaction(async (manager) => {
      await lockAccounts(manager, forumId);
      if (await manager.existsBy(Account, { email, forumId })) {
        const message = `${email} already has an account. Give it a new link instead.`;
        throw new ApiError('CONFLICT', message);
      }
      const account = await createAccount(manager, { id: randomUUID(), forumId, email, name, ...rights });
      await record(manager, {
        by: viewer.actor,
        action: 'inviteAccount',
        subject: about('account', account),
        summary: `Invited ${email} as ${describeRights(rights)}.`,
      });
      return { account, ...(await issueLink(manager, account)) };
    });
  }

  reset(viewer: Viewer, id: string): Promise<AccountLink> {
    return this.change(viewer, id, async (manager, account, log) => {
      if (account.disabledAt)
        throw new ApiError('CONFLICT', `${account.email} is disabled. Enable it first.`);
      await log('resetAccount', `Issued a new link for ${account.email}.`);
      return { account, ...(await issueLink(manager, account)) };
    });
  }

  withdraw(viewer: Viewer, id: string): Promise<Account> {
    return this.change(viewer, id, async (manager, account, log) => {
      if (account.passwordHash) {
        throw new ApiError('CONFLICT', `${account.email} has already accepted. Disable the account instead.`);
      }
      await manager.delete(Invitation, { id });
      await manager.delete(Account, { id });
      await log('withdrawInvitation', `Withdrew the invitation of ${account.email}.`);
      return account;
    });
  }

  async setRights(viewer: Viewer, { id, evenIfLastAdmin }: LosingAccountArgs, given: Rights) {
    const rights = readRights(given);
    const changed = await this.change(viewer, id, async (manager, account, log) => {
      const admin = rights.role === Role.ADMIN;
      if (!admin && !evenIfLastAdmin) await checkAnotherAdminIsLeft(manager, account);
      const [before, after] = [describeRights(account), describeRights(rights)];
      if (before !== after)
        await log('setAccountRights', `Changed ${account.email} from ${before} to ${after}.`);
      return updateAccount(manager, account, { ...rights, operator: account.operator && admin });
    });
    return sleep(TOKEN_TRUST_MS, changed);
  }

  async disable(viewer: Viewer, { id, evenIfLastAdmin }: LosingAccountArgs): Promise<Account> {
    const disabled = await this.change(viewer, id, async (manager, account, log) => {
      if (account.disabledAt) return account;
      if (!evenIfLastAdmin) await checkAnotherAdminIsLeft(manager, account);
      await manager.delete(Session, { accountId: id });
      await manager.delete(Invitation, { id });
      await log('disableAccount', `Disabled ${account.email}.`);
      return updateAccount(manager, account, { disabledAt: new Date() });
    });
    return sleep(TOKEN_TRUST_MS, disabled);
  }

  enable(viewer: Viewer, id: string): Promise<Account> {
    return this.change(viewer, id, async (manager, account, log) => {
      if (account.disabledAt) await log('enableAccount', `Enabled ${account.email}.`);
      return updateAccount(manager, account, { disabledAt: null });
    });
  }

  private change<Result>(viewer: Viewer, id: string, change: Change<Result>): Promise<Result> {
    return this.database.transaction(async (manager) => {
      const reachable = async () => {
        const account = isUuid(id) ? await manager.findOneBy(Account, { id }) : null;
        if (account && (viewer.operator || account.forumId === viewer.forumId)) return account;
        throw new ApiError('BAD_USER_INPUT', 'There is no account with that id.');
      };
      await lockAccounts(manager, (await reachable()).forumId);
      const account = await reachable();
      if (account.operator && !viewer.operator) {
        throw new ApiError('FORBIDDEN', "Only the operator may change the operator's account.");
      }
      return change(manager, account, (action, summary) =>
        record(manager, { by: viewer.actor, action, summary, subject: about('account', account) }),
      );
    });
  }
}

export async function createAccount(
  manager: EntityManager,
  fields: Pick<Account, 'id' | 'forumId' | 'email' | 'name'> & Rights,
): Promise<Account> {
  const defaults = { operator: false, passwordTried: false, createdAt: new Date() };
  const account = manager.create(Account, { ...defaults, ...fields });
  await manager.insert(Account, account);
  return account;
}

export async function updateAccount(
  manager: EntityManager,
  account: Account,
  changes: Partial<Omit<Account, 'status'>>,
): Promise<Account> {
  await manager.update(Account, { id: account.id }, changes);
  return Object.assign(account, changes);
}

async function checkAnotherAdminIsLeft(manager: EntityManager, account: Account): Promise<void> {
  const { id, forumId, role, status, email } = account;
  if (role !== Role.ADMIN || status !== AccountStatus.ACTIVE) return;
  if (await manager.existsBy(Account, { ...ACTIVE, forumId, role, id: Not(id) })) return;
  throw new ApiError('CONFLICT', `${email} is the last admin who can sign in. Add another admin first.`);
}
