import { ApiError } from '../../platform/errors';
import type { Client } from '../client';

const OPEN = 'mutation { openFeed(software: "The demo forum") { name } }';
const TAKE = 'mutation { takeDeliveries(first: 200) { id type } }';
const ACKNOWLEDGE = 'mutation ($results: [DeliveryResult!]!) { acknowledgeDeliveries(results: $results) }';

/** Why a forum might refuse each type of delivery. */
const OBJECTIONS: Partial<Record<string, string>> = {
  'post.approve': 'Its thread has been deleted.',
  'post.softDelete': 'The post has been merged into another, and no longer exists.',
  'post.unapprove': 'Its author has already deleted the post.',
  'user.ban': 'The member is already banned, by an administrator.',
  'user.warn': 'Members of this group cannot be warned.',
};
const REJECTS_ONE_IN = 25;

/** Plays the part of the forum's software that carries out what Beadle decides. */
export class FeedReader {
  private refusable = 0;

  constructor(private readonly forum: Client) {}

  async open(): Promise<void> {
    await this.forum.request(OPEN);
  }

  /** The feed gives one delivery of a target at a time, so it is read until it is empty. */
  async catchUp(): Promise<void> {
    for (;;) {
      const taken = await this.take();
      if (taken.length === 0) return;
      const results = taken.map(({ id, type }) => ({ id, ...this.carryOut(type) }));
      await this.forum.request(ACKNOWLEDGE, { results });
    }
  }

  /** An admin who tries out another kind of endpoint closes the feed, which then has nothing to give. */
  private take(): Promise<{ id: string; type: string }[]> {
    return this.forum.request<{ id: string; type: string }[]>(TAKE).catch((error: unknown) => {
      if (error instanceof ApiError && error.extensions.reason === 'FEED_CLOSED') return [];
      throw error;
    });
  }

  private carryOut(type: string): { outcome: string; reason?: string } {
    const reason = OBJECTIONS[type];
    const rejects = reason && ++this.refusable % REJECTS_ONE_IN === 0;
    return rejects ? { outcome: 'REJECTED', reason } : { outcome: 'DONE' };
  }
}
