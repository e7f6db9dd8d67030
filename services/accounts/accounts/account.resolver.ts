import 'reflect-metadata';
import { Arg, Args, Ctx, FieldResolver, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { DataSource } from 'typeorm';
import { byIdLoader } from '../../../platform/database/queries';
import { ADMIN_ONLY, Allow, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import { type Page, PageArgs } from '../../../platform/graphql/connection';
import type { RequestContext } from '../../../platform/viewer';
import { Invitation } from '../invitations/invitation.entity';
import { MIN_PASSWORD_LENGTH } from '../passwords/passwords';
import { OTHER_FORUM } from '../tokens/token.types';
import { Account } from './account.entity';
import {
  AccountArgs,
  AccountConnection,
  AccountLink,
  AccountRights,
  InvitationInput,
  LosingAccountArgs,
} from './account.types';
import type { Accounts } from './accounts';
import type { OwnAccount } from './own-account';

@Resolver(() => Account)
export class AccountResolver {
  private readonly loadLink = byIdLoader(() =>
    this.database.getRepository(Invitation).createQueryBuilder('row').where('row.expires_at > now()'),
  );

  constructor(
    private readonly database: DataSource,
    private readonly store: Accounts,
    private readonly own: OwnAccount,
  ) {}

  @FieldResolver(() => Date, { nullable: true, description: 'When its link expires. Null if none works.' })
  async linkExpiresAt(@Root() { id }: Account, @Ctx() context: RequestContext): Promise<Date | undefined> {
    return (await this.loadLink(context, id))?.expiresAt;
  }

  @Allow(ADMIN_ONLY)
  @Query(() => AccountConnection, { description: "The forum's accounts and invitations, newest first." })
  accounts(
    @Args(() => PageArgs) page: PageArgs,
    @Arg('forum', () => String, { nullable: true, description: OTHER_FORUM }) forum: string | undefined,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Page<Account>> {
    return this.store.list(viewer, forum, page);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => AccountLink, { description: 'Creates an account. Pass its link on: Beadle sends no mail.' })
  inviteAccount(
    @Arg('input', () => InvitationInput, { description: 'Who, and as what.' }) input: InvitationInput,
    @Ctx() { viewer }: RequestContext,
  ): Promise<AccountLink> {
    return this.store.invite(viewer, input);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => AccountLink, {
    description: "Issues a link in place of any earlier one. The account's password works until it is used.",
  })
  resetAccount(@Args(() => AccountArgs) { id }: AccountArgs, @Ctx() { viewer }: RequestContext) {
    return this.store.reset(viewer, id);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Account, { description: 'Deletes an account whose invitation was never accepted.' })
  withdrawInvitation(@Args(() => AccountArgs) { id }: AccountArgs, @Ctx() { viewer }: RequestContext) {
    return this.store.withdraw(viewer, id);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Account, {
    description:
      'Replaces the role and boards, on every replica by the time this answers. A demoted operator is one no more.',
  })
  setAccountRights(
    @Args(() => LosingAccountArgs) args: LosingAccountArgs,
    @Arg('rights', () => AccountRights, { description: 'Its new rights.' }) rights: AccountRights,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Account> {
    return this.store.setRights(viewer, args, rights);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Account, {
    description: 'Shuts an account out. By the time this answers, its sessions and its link are dead.',
  })
  disableAccount(@Args(() => LosingAccountArgs) args: LosingAccountArgs, @Ctx() { viewer }: RequestContext) {
    return this.store.disable(viewer, args);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Account, { description: 'Lets a disabled account sign in again, with its old password.' })
  enableAccount(@Args(() => AccountArgs) { id }: AccountArgs, @Ctx() { viewer }: RequestContext) {
    return this.store.enable(viewer, id);
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => Account, { description: 'Renames the account that is signed in.' })
  changeName(
    @Arg('name', () => String, { description: 'What colleagues see.' }) name: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Account> {
    return this.own.rename(viewer, name);
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => Account, {
    description: 'Changes the password of the account that is signed in, and ends its other sessions.',
  })
  changePassword(
    @Arg('current', () => String, { description: 'The password so far.' }) current: string,
    @Arg('password', () => String, { description: `At least ${MIN_PASSWORD_LENGTH} characters.` })
    password: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Account> {
    return this.own.changePassword(viewer, current, password);
  }
}
