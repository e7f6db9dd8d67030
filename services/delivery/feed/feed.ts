import type { Repository } from 'typeorm';
import { indexBy } from '../../../platform/collections';
import { isUuid } from '../../../platform/database/queries';
import { ApiError } from '../../../platform/errors';
import { THE_FORUM } from '../../../platform/outgoing/outgoing';
import { EndpointKind, type EndpointRow, isStale } from '../endpoints/endpoint.entity';
import type { Outcome } from '../queue/attempt';
import { type DeliveryRow, DeliveryState, FEED_READER } from '../queue/delivery.entity';
import type { DeliveryQueue } from '../queue/delivery-queue';
import type { Intake } from '../queue/intake';

export const LEASE_SECONDS = 60;

/** Deliveries for a forum that cannot be called. */
export class Feed {
  constructor(
    private readonly endpoints: Repository<EndpointRow>,
    private readonly queue: DeliveryQueue,
    private readonly intake: Intake,
  ) {}

  async take(forumId: string, limit: number): Promise<DeliveryRow[]> {
    const endpoint = await this.open(forumId);
    if (isStale(endpoint.lastContactAt))
      await this.endpoints.update({ id: endpoint.id }, { lastContactAt: new Date() });
    await this.intake.catchUp();
    return this.queue.claim(endpoint, { by: FEED_READER, forMs: LEASE_SECONDS * 1000, limit });
  }

  /** Returns how many were news. A repeat, or an id that has been pruned, changes nothing. */
  async acknowledge(forumId: string, outcomes: readonly { id: string; outcome: Outcome }[]): Promise<number> {
    const byId = indexBy(outcomes, ({ id }) => id);
    const rows = await this.queue.find(await this.open(forumId), [...byId.keys()].filter(isUuid));
    const results = rows.flatMap((delivery) => {
      const { outcome } = byId.get(delivery.id) ?? {};
      const isNews =
        outcome?.kind === 'done'
          ? delivery.state !== DeliveryState.DELIVERED
          : delivery.claimedBy === FEED_READER;
      return outcome && isNews ? { delivery, outcome } : [];
    });
    await this.queue.settle(results);
    return results.length;
  }

  private async open(forumId: string): Promise<EndpointRow> {
    const endpoint = await this.endpoints.findOneBy({ forumId, name: THE_FORUM });
    if (endpoint?.kind === EndpointKind.FEED) return endpoint;
    const message = endpoint
      ? `There is no feed: an admin has set the forum's endpoint to the kind ${endpoint.kind}.`
      : 'The feed is not open. Call openFeed first.';
    throw new ApiError('BAD_USER_INPUT', message, { reason: 'FEED_CLOSED' });
  }
}
