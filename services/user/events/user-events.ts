import { In, IsNull, LessThanOrEqual, type Repository } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { zip } from '../../../platform/collections';
import type { EffectLedger } from '../../../platform/content/effect-ledger';
import type { EventLog, Receipt } from '../../../platform/content/event-log';
import type { FactStore } from '../../../platform/content/fact-store';
import type { RaisedEvent } from '../../../platform/content/protocol.types';
import type { UserEffect, UserFacts } from '../user.entity';
import { markEchoes, type UserEventDraft } from './echo';

const EXPIRIES_AT_ONCE = 200;

/** Stores a user's events, and in the same transaction the facts that came with them. */
export class UserEvents {
  private readonly loader = sharedLoader((drafts: readonly UserEventDraft[]) =>
    this.log.append(drafts, async (manager, fresh) => {
      await markEchoes(manager, fresh, this.users);
      for (const draft of fresh) delete draft.mayEcho;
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
    private readonly ledger: EffectLedger,
  ) {}

  submit(draft: UserEventDraft): Promise<Receipt> {
    return this.loader.load(draft);
  }

  readonly raise = (events: readonly RaisedEvent[]): Promise<string[]> =>
    Promise.all(events.map(async (event) => (await this.submit({ ...event })).id));

  /** An effect ends by itself. This only lets criteria and the forum hear of it. Returns whether there may be more. */
  async announceExpiries(): Promise<boolean> {
    const expired = await this.effects.find({
      where: { expiryAnnounced: false, liftedAt: IsNull(), expiresAt: LessThanOrEqual(new Date()) },
      order: { expiresAt: 'ASC' },
      take: EXPIRIES_AT_ONCE,
    });
    if (expired.length === 0) return false;
    await Promise.all(expired.map((effect) => this.announce(effect, 'expiry')));
    await this.ledger.expire(expired, async (manager) => {
      // Another replica may have come first.
      const untold = await manager.findBy(this.effects.target, {
        id: In(expired.map(({ id }) => id)),
        expiryAnnounced: false,
      });
      const ids = untold.map(({ id }) => id);
      await manager.update(this.effects.target, { id: In(ids) }, { expiryAnnounced: true });
      return ids;
    });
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
