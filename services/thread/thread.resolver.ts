import 'reflect-metadata';
import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { isActive } from '../../platform/content/effect.entity';
import type { EffectLedger } from '../../platform/content/effect-ledger';
import type { FactStore } from '../../platform/content/fact-store';
import { Allow, EVERY_ROLE } from '../../platform/graphql/access';
import { type Page, PageArgs } from '../../platform/graphql/connection';
import { referTo } from '../../platform/graphql/entity-reference';
import { type RequestContext, seesBoard } from '../../platform/viewer';
import type { ThreadFacts } from './thread.entity';
import { Thread, type ThreadRevision, ThreadRevisionConnection } from './thread.types';

@Resolver(() => Thread)
export class ThreadResolver {
  constructor(
    private readonly threads: FactStore<ThreadFacts>,
    private readonly effects: EffectLedger,
  ) {}

  @Allow(EVERY_ROLE)
  @Query(() => Thread, {
    nullable: true,
    description: 'One thread. Null if it is not known, or not in your boards.',
  })
  async thread(
    @Arg('id', () => ID, { description: "The forum's own id." }) id: string,
    @Ctx() context: RequestContext,
  ): Promise<Thread | null> {
    const row = await this.threads.load(context, id);
    if (!row || !seesBoard(context.viewer, row.facts.boardId)) return null;
    return { ...row.facts, id, author: referTo(row.facts.authorId) };
  }

  /** A post that the viewer sees has named it. If it is still unknown or has moved away, only its id shows. */
  async reference(context: RequestContext, id: string): Promise<Thread> {
    return (await this.thread(id, context)) ?? { id, author: null };
  }

  @FieldResolver(() => Boolean, { description: 'Whether Beadle has locked it.' })
  locked(@Root() thread: Thread, @Ctx() context: RequestContext): Promise<boolean> {
    return this.isSwitchedOn(context, thread, 'lock', 'unlock');
  }

  @FieldResolver(() => Boolean, { description: 'Whether Beadle has pinned it.' })
  pinned(@Root() thread: Thread, @Ctx() context: RequestContext): Promise<boolean> {
    return this.isSwitchedOn(context, thread, 'pin', 'unpin');
  }

  @FieldResolver(() => ThreadRevisionConnection, { description: 'Its titles and boards, newest first.' })
  revisions(
    @Root() thread: Thread,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: RequestContext,
  ): Promise<Page<ThreadRevision>> {
    return this.threads.revisionsOf(context, thread.id, page);
  }

  private async isSwitchedOn(
    context: RequestContext,
    thread: Thread,
    on: string,
    off: string,
  ): Promise<boolean> {
    if (!seesBoard(context.viewer, thread.boardId)) return false;
    const history = await this.effects.historyOf(context, thread.id);
    return history.findLast((effect) => isActive(effect) && [on, off].includes(effect.action))?.action === on;
  }
}
