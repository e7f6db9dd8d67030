import 'reflect-metadata';
import {
  Arg,
  Ctx,
  Mutation,
  Query,
  Resolver,
  Root,
  type SubscribeResolverData,
  Subscription,
} from 'type-graphql';
import { ADMIN_ONLY, Allow, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import type { RequestContext } from '../../../platform/viewer';
import { Breaker, type Breakers } from './breakers';

/** type-graphql gives `subscribe` no instance to hold dependencies, so the class is made around its store. */
export function breakerResolver(store: Breakers): object {
  @Resolver()
  class BreakerResolver {
    @Allow(MODERATOR_OR_ADMIN)
    @Query(() => [Breaker], { description: 'The breakers of the ruleset in force, in its order.' })
    breakers(@Ctx() { viewer }: RequestContext): Promise<Breaker[]> {
      return store.list(viewer.forumId);
    }

    @Allow(MODERATOR_OR_ADMIN)
    @Subscription(() => [Breaker], {
      description: 'Like `breakers`: at once, and again whenever one trips or changes.',
      subscribe: ({ context }: SubscribeResolverData<unknown, object, RequestContext>) =>
        store.follow(context.viewer.forumId),
    })
    breakersUpdated(@Root() breakers: Breaker[]): Breaker[] {
      return breakers;
    }

    @Allow(ADMIN_ONLY)
    @Mutation(() => Breaker, {
      description:
        'Lets a conditional act in full again, and starts the count afresh. What was held stays in the review queue.',
    })
    resetBreaker(
      @Arg('conditional', () => String, { description: "The conditional's name." }) conditional: string,
      @Ctx() { viewer }: RequestContext,
    ): Promise<Breaker> {
      return store.reset(viewer, conditional);
    }
  }
  return new BreakerResolver();
}
