import { type DataSource, In } from 'typeorm';
import { sameSecret } from '../../../platform/digest';
import { ApiError } from '../../../platform/errors';
import type { OpenedSession, SignInAttempt } from '../../../platform/sign-in';
import { foldEmail } from '../accounts/account-fields';
import { Account, ACTIVE } from '../accounts/account.entity';
import { updateAccount } from '../accounts/accounts';
import { lockAccounts } from '../accounts/locking';
import { Forum } from '../forums/forum.entity';
import type { Passwords } from '../passwords/passwords';
import { ALLOWANCES, type Throttle } from '../passwords/throttle';
import { browserMarkOf, openSession } from './sessions';

const refusal = () => new ApiError('UNAUTHENTICATED', 'The email address or the password is wrong.');

export class SignIn {
  constructor(
    private readonly database: DataSource,
    private readonly passwords: Passwords,
    private readonly throttle: Throttle,
  ) {}

  async attempt(request: SignInAttempt): Promise<OpenedSession> {
    const { attempt, candidates } = await this.admit(request);
    const fitting = await attempt.run(() => this.passwords.matching(request.password, candidates));
    const [account] = fitting;
    if (!account) throw refusal();
    if (fitting.length > 1) throw await this.askWhichForum(fitting);

    // A password that is right in one forum is also a guess at the same address's password in the others.
    // So each new one counts once, or an admin could guess without limit by resetting an account of their own.
    if (account.passwordTried) await attempt.refund();

    return this.database.transaction(async (manager) => {
      await lockAccounts(manager, account.forumId);
      const current = await manager.findOneBy(Account, { ...ACTIVE, id: account.id });
      if (current?.passwordHash !== account.passwordHash) throw refusal();
      return openSession(manager, await updateAccount(manager, current, { passwordTried: true }));
    });
  }

  /** When strangers have used up the common allowances, a browser that an account knows has one of its own. */
  private async admit({ network, browserMarks, forum, ...request }: SignInAttempt) {
    const email = foldEmail(request.email);
    const candidates = await this.accountsOf(email, forum);
    const common = [
      ALLOWANCES.emailFromNetwork(email, network),
      ALLOWANCES.email(email),
      ALLOWANCES.network(network),
    ];
    try {
      return { candidates, attempt: await this.throttle.charge(common) };
    } catch (error) {
      const known = candidates.filter((account) =>
        browserMarks.some((mark) => sameSecret(mark, browserMarkOf(account))),
      );
      if (known.length === 0 || !(error instanceof ApiError)) throw error;
      const reserve = known.map(({ id }) => ALLOWANCES.knownBrowser(id));
      return { candidates: known, attempt: await this.throttle.charge(reserve) };
    }
  }

  private async accountsOf(email: string, forumName: string | null | undefined): Promise<Account[]> {
    const { manager } = this.database;
    const accounts = await manager.findBy(Account, { ...ACTIVE, email });
    if (!forumName) return accounts;
    const forum = await manager.findOneBy(Forum, { name: forumName });
    return accounts.filter(({ forumId }) => forumId === forum?.id);
  }

  /** Names only forums that the password opens. */
  private async askWhichForum(accounts: readonly Account[]): Promise<ApiError> {
    const forums = await this.database.manager.findBy(Forum, {
      id: In(accounts.map((each) => each.forumId)),
    });
    return new ApiError(
      'CONFLICT',
      'That password opens several forums. Choose one, and send it as "forum".',
      {
        forums: forums.map(({ name }) => name).toSorted(),
      },
    );
  }
}
