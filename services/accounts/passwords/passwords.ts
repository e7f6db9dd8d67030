import { type DataSource, Not } from 'typeorm';
import { sameSecret } from '../../../platform/digest';
import { ApiError } from '../../../platform/errors';
import { foldEmail } from '../accounts/account-fields';
import { Account } from '../accounts/account.entity';
import { isCurrent, newRecipe, recipeOf, Scrypt } from './scrypt';

export const MIN_PASSWORD_LENGTH = 12;
const MAX_PASSWORD_LENGTH = 256;

export function checkNewPassword(password: string, email: string): void {
  const characters = [...password.slice(0, 4 * MAX_PASSWORD_LENGTH)];
  if (characters.length < MIN_PASSWORD_LENGTH || characters.length > MAX_PASSWORD_LENGTH) {
    throw new ApiError(
      'BAD_USER_INPUT',
      `A password has ${MIN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters.`,
    );
  }
  if (foldEmail(password) === email)
    throw new ApiError('BAD_USER_INPUT', 'The password must not be your email address.');
}

const recipesOf = (accounts: readonly Account[]) => [
  ...new Set(accounts.flatMap(({ passwordHash }) => (passwordHash ? [recipeOf(passwordHash)] : []))),
];

export class Passwords {
  private readonly scrypt = new Scrypt();

  constructor(private readonly database: DataSource) {}

  /**
   * One address's accounts in several forums share a salt. Signing in then costs one hash whether it has
   * none, one or many, so the time taken does not tell which.
   */
  async hash(password: string, { email, forumId }: Pick<Account, 'email' | 'forumId'>): Promise<string> {
    const elsewhere = await this.database.manager.findBy(Account, { email, forumId: Not(forumId) });
    return this.scrypt.hash(password, recipesOf(elsewhere).find(isCurrent) ?? newRecipe());
  }

  /** Those of the accounts that have this password. */
  async matching(password: string, accounts: readonly Account[]): Promise<Account[]> {
    const recipes = recipesOf(accounts);
    const hashes = await Promise.all(
      (recipes.length > 0 ? recipes : [newRecipe()]).map((recipe) => this.scrypt.hash(password, recipe)),
    );
    return accounts.filter(({ passwordHash }) => hashes.some((hash) => sameSecret(hash, passwordHash ?? '')));
  }
}
