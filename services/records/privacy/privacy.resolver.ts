import 'reflect-metadata';
import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import type { DataSource } from 'typeorm';
import { audit } from '../../../platform/audit/audit';
import { ADMIN_ONLY, Allow } from '../../../platform/graphql/access';
import { connectionOf, type Page, PageArgs } from '../../../platform/graphql/connection';
import { checkId } from '../../../platform/limits';
import type { RequestContext } from '../../../platform/viewer';
import type { Eraser } from './eraser';
import { Erasure } from './erasure.entity';
import { type Exporter, UserRecord } from './exporter';

const USER_ID = { description: "The forum's own id for the user." };
const UserRecordConnection = connectionOf(UserRecord);

@Resolver()
export class PrivacyResolver {
  constructor(
    private readonly exporter: Exporter,
    private readonly eraser: Eraser,
    private readonly database: DataSource,
  ) {}

  @Allow(ADMIN_ONLY)
  @Query(() => UserRecordConnection, {
    description:
      "All that every service holds about one user, logs and moderators' notes included. Reading the first page is audited.",
  })
  async exportUser(
    @Arg('id', () => ID, USER_ID) userId: string,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() { viewer: { forumId, actor } }: RequestContext,
  ): Promise<Page<UserRecord>> {
    checkId('id', userId);
    const page = await this.exporter.page({ forumId, userId }, args);
    // An entry about someone who has been erased would be a new trace of them.
    if (!args.after && page.nodes.length > 0) {
      const about = { userId, subjectType: 'user', subjectId: userId };
      await audit(this.database.manager, {
        forumId,
        actor,
        action: 'exportUser',
        summary: "Exported a user's data",
        adminOnly: true,
        ...about,
      });
    }
    return page;
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Erasure, {
    description:
      "Erases a user's profile, posts, warnings, sanctions and inspections from every service, and clears them from the audit log. " +
      'It cannot be undone, and ends any ban. If it has not ended when this answers, follow it with `erasure`.',
  })
  eraseUser(
    @Arg('id', () => ID, USER_ID) userId: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Erasure> {
    checkId('id', userId);
    return this.eraser.start(viewer, userId);
  }

  @Allow(ADMIN_ONLY)
  @Query(() => Erasure, { nullable: true, description: 'An erasure, with its progress.' })
  erasure(
    @Arg('id', () => ID, { description: "The erasure's id." }) id: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Erasure | null> {
    return this.eraser.jobs.find(viewer.forumId, id);
  }
}
