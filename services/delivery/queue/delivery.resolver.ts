import 'reflect-metadata';
import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { Allow, EVERY_ROLE, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import { mapPage, type Page, PageArgs } from '../../../platform/graphql/connection';
import { LIMITS } from '../../../platform/limits';
import type { RequestContext } from '../../../platform/viewer';
import {
  type Delivery,
  DeliveryChange,
  DeliveryConnection,
  DeliveryCounts,
  DeliveryFilter,
  describeDelivery,
} from './delivery.types';
import type { DeliveryLog } from './delivery-log';

const IDS = { description: `Up to ${LIMITS.pageSize} deliveries.` };

@Resolver()
export class DeliveryResolver {
  constructor(
    private readonly log: DeliveryLog,
    private readonly wakeSender: () => void,
  ) {}

  @Allow(EVERY_ROLE)
  @Query(() => DeliveryConnection, { description: 'The deliveries in your boards, newest first.' })
  async deliveries(
    @Arg('filter', () => DeliveryFilter, { nullable: true, description: 'By default, all.' })
    filter: DeliveryFilter | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Page<Delivery>> {
    return mapPage(await this.log.page(viewer, filter ?? {}, page), describeDelivery);
  }

  @Allow(EVERY_ROLE)
  @Query(() => DeliveryCounts, {
    description: 'How many deliveries in your boards are pending or have failed.',
  })
  deliveryCounts(@Ctx() { viewer }: RequestContext): Promise<DeliveryCounts> {
    return this.log.counts(viewer);
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => [DeliveryChange], {
    description:
      'Has deliveries tried again now, under the same ids. One is refused if a later one of its matter would be undone by it.',
  })
  async resendDeliveries(
    @Arg('ids', () => [ID], IDS) ids: string[],
    @Ctx() { viewer }: RequestContext,
  ): Promise<DeliveryChange[]> {
    const changes = await this.log.resend(viewer, ids);
    this.wakeSender();
    return changes;
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => [DeliveryChange], {
    description: 'Drops deliveries that are pending or have failed. What Beadle has decided stays as it is.',
  })
  async dismissDeliveries(
    @Arg('ids', () => [ID], IDS) ids: string[],
    @Ctx() { viewer }: RequestContext,
  ): Promise<DeliveryChange[]> {
    const changes = await this.log.dismiss(viewer, ids);
    this.wakeSender();
    return changes;
  }
}
