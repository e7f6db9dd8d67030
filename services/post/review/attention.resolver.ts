import 'reflect-metadata';
import { Ctx, Query, Resolver, Root, type SubscribeResolverData, Subscription } from 'type-graphql';
import { Allow, EVERY_ROLE } from '../../../platform/graphql/access';
import type { RequestContext } from '../../../platform/viewer';
import type { AttentionCounter } from './attention';
import { Attention } from './review.types';

/** type-graphql gives `subscribe` no instance to hold dependencies, so the class is made around its counter. */
export function attentionResolver(counter: AttentionCounter): object {
  @Resolver()
  class AttentionResolver {
    @Allow(EVERY_ROLE)
    @Query(() => Attention, { description: 'How many posts need a person in your boards.' })
    attention(@Ctx() { viewer }: RequestContext): Promise<Attention> {
      return counter.count(viewer);
    }

    @Allow(EVERY_ROLE)
    @Subscription(() => Attention, {
      description: 'Like `attention`: at once, and again whenever the review queue changes in your boards.',
      subscribe: ({ context }: SubscribeResolverData<unknown, object, RequestContext>) =>
        counter.follow(context.viewer),
    })
    attentionUpdated(@Root() attention: Attention): Attention {
      return attention;
    }
  }
  return new AttentionResolver();
}
