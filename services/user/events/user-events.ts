import { In, IsNull, LessThanOrEqual, type Repository } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { zip } from '../../../platform/collections';
import type { EventDraft, EventLog, Receipt } from '../../../platform/content/event-log';
import type { FactStore } from '../../../platform/content/fact-store';
import type { RaisedEvent } from '../../../platform/content/protocol.types';
import type { UserEffect, UserFacts } from '../user.entity';

const EXPIRIES_AT_ONCE = 200;

/** Stores a user's events, and in the same transaction the facts that came with them. */
export class UserEvents {
  private readonly loader = sharedLoader((drafts: readonly EventDraft[]) =>
    this.log.append(drafts, async (manager, fresh) => {
      const reports = fresh.map(({ forumId, entityId, receivedAt = '', context }) => ({
        forumId,
        entityId,
        receivedAt,
        facts: context?.user?.report ?? {},
      }));
      for (const [draft, revision] of zip(fresh, await this.users.recordLocked(manager, reports)))
        draft.revision = revision;
    }),
  );

  constructor(
    private readonly log: EventLog,
    private readonly users: FactStore<UserFacts>,
    private readonly effects: Repository<UserEffect>,
  ) {}

  submit(draft: EventDraft): Promise<Receipt> {
    return this.loader.load(draft);
  }

  readonly raise = (events: readonly RaisedEvent[]): Promise<string[]> =>
    Promise.all(events.map(async (event) => (await this.submit({ ...event })).id));

  /** An effect ends by itself. This only lets criteria hear of it. Returns whether there may be more. */
  async announceExpiries(): Promise<boolean> {
    const expired = await this.effects.find({
      where: { expiryAnnounced: false, liftedAt: IsNull(), expiresAt: LessThanOrEqual(new Date()) },
      order: { expiresAt: 'ASC' },
      take: EXPIRIES_AT_ONCE,
    });
    if (expired.length === 0) return false;
    await Promise.all(expired.map((effect) => this.announce(effect, 'expiry')));
    await this.effects.update({ id: In(expired.map(({ id }) => id)) }, { expiryAnnounced: true });
    return true;
  }

  /** That an effect has ended. Saying so twice changes nothing. */
  announce(
    { id, forumId, targetId }: Pick<UserEffect, 'id' | 'forumId' | 'targetId'>,
    event: 'expiry' | 'change',
  ): Promise<Receipt> {
    return this.submit({
      forumId,
      entityId: targetId,
      event,
      idempotencyKey: `${id} ended`,
      cause: { inspectionId: null, chain: [] },
    });
  }
}
