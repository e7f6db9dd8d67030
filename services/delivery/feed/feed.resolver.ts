import 'reflect-metadata';
import { Arg, Ctx, Field, ID, InputType, Int, Mutation, registerEnumType, Resolver } from 'type-graphql';
import { Allow, FORUM_OR_ADMIN } from '../../../platform/graphql/access';
import { DEFAULT_PAGE_SIZE, FIRST_DESCRIPTION, pageSize } from '../../../platform/graphql/connection';
import { checkId, checkLimit, LIMITS } from '../../../platform/limits';
import type { RequestContext } from '../../../platform/viewer';
import { describeEndpoint, Endpoint } from '../endpoints/endpoint.types';
import type { Endpoints } from '../endpoints/endpoints';
import type { Outcome } from '../queue/attempt';
import { Delivery, describeDelivery } from '../queue/delivery.types';
import { type Feed, LEASE_SECONDS } from './feed';

enum DeliveryOutcome {
  DONE = 'done',
  REJECTED = 'rejected',
  RETRY = 'retry',
}
registerEnumType(DeliveryOutcome, {
  name: 'DeliveryOutcome',
  description: 'What a forum has made of a delivery.',
  valuesConfig: {
    DONE: { description: 'It has been carried out, now or before.' },
    REJECTED: { description: 'It cannot be carried out. It fails, and moderators see the reason.' },
    RETRY: {
      description: "It cannot be carried out just now. It comes again later, and its target's others wait.",
    },
  },
});

@InputType({ description: 'What came of one delivery.' })
class DeliveryResult {
  @Field(() => ID, { description: "The delivery's id." }) id!: string;
  @Field(() => DeliveryOutcome, { description: 'How it ended.' }) outcome!: DeliveryOutcome;
  @Field(() => String, {
    nullable: true,
    description: 'Why it was not done, in plain text. A long one is cut.',
  })
  reason?: string | null;
}

function outcomeIn({ outcome: kind, reason }: DeliveryResult): Outcome {
  return { kind, reason: reason?.trim() || 'The forum gave no reason.' };
}

@Resolver()
export class FeedResolver {
  constructor(
    private readonly feed: Feed,
    private readonly endpoints: Endpoints,
  ) {}

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => Endpoint, {
    description:
      "Has the forum's actions kept for `takeDeliveries` from now on. It can be repeated. It is a CONFLICT if an admin has set another kind of endpoint.",
  })
  async openFeed(
    @Arg('software', () => String, { nullable: true, description: 'What reads it, for people to see.' })
    software: string | null | undefined,
    @Arg('supports', () => [String], {
      nullable: true,
      description:
        'The types of delivery that it can carry out. A ruleset that needs another gets a warning.',
    })
    supports: string[] | null | undefined,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Endpoint> {
    checkId('software', software);
    checkLimit('supports', supports?.length ?? 0, LIMITS.pageSize, 'types');
    supports?.forEach((type, index) => checkId(`supports[${index}]`, type));
    const reader = { software: software ?? null, supports: supports ?? null };
    return describeEndpoint(await this.endpoints.openFeed(viewer, reader));
  }

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => [Delivery], {
    description: `The oldest pending delivery of each target, so ask again until there is none. Nobody else gets these for ${LEASE_SECONDS} seconds; unless they are acknowledged, they then come again.`,
  })
  async takeDeliveries(
    @Arg('first', () => Int, {
      nullable: true,
      defaultValue: DEFAULT_PAGE_SIZE,
      description: FIRST_DESCRIPTION,
    })
    first: number | null,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Delivery[]> {
    return (await this.feed.take(viewer.forumId, pageSize({ first }))).map(describeDelivery);
  }

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => Int, {
    description: 'Says what came of deliveries from the feed. Returns how many of the results were news.',
  })
  acknowledgeDeliveries(
    @Arg('results', () => [DeliveryResult], { description: `Up to ${LIMITS.pageSize}.` })
    results: DeliveryResult[],
    @Ctx() { viewer }: RequestContext,
  ): Promise<number> {
    checkLimit('The list', results.length, LIMITS.pageSize, 'results');
    return this.feed.acknowledge(
      viewer.forumId,
      results.map((result) => ({ id: result.id, outcome: outcomeIn(result) })),
    );
  }
}
