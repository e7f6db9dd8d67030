import { Column, Entity, type EntityManager, Index, type Repository } from 'typeorm';
import { forumKey, indexBy, zip } from '../collections';
import { insertRows } from '../database/insert-rows';
import { lockKeys } from '../database/queries';
import { rowsWith } from '../database/rows';
import type { Signals } from '../database/signals';
import { pipelined } from '../database/statements';
import { Outbox, OutboxRow } from './outbox';
import { newSubmission, type SubmissionDraft, submissionsTopic } from './submission';

export abstract class EventRow extends OutboxRow {
  @Column('text') entityId!: string;
  @Column('timestamptz') occurredAt!: Date;
  /** What it adds to a count of such events. 0 for one that Beadle raised itself. */
  @Column('int') amount!: number;
}

/** Makes a subclass of `EventRow` its service's table of events. */
export function EventTable(): ClassDecorator {
  return (target) => {
    Entity('event')(target);
    Index('event_key', ['forumId', 'idempotencyKey'], { unique: true, where: 'idempotency_key IS NOT NULL' })(
      target,
    );
    Index('event_awaiting', ['forumId', 'position'], { where: 'awaiting IS NOT NULL' })(target);
    Index('event_by_entity', ['forumId', 'entityId', 'event', 'occurredAt'])(target);
  };
}

export interface EventDraft extends Omit<SubmissionDraft, 'contentType'> {
  idempotencyKey?: string | null;
  amount?: number;
}

export interface Receipt {
  id: string;
  entityId: string;
  event: string;
  repeated: boolean;
}

/** Stores what a service's own tables need of the events that are new. It may change them. */
type Store<Draft> = (manager: EntityManager, fresh: Draft[]) => Promise<void>;

/** An outbox for a content type whose every submission is one event. It stays, so that events can be counted. */
export class EventLog extends Outbox {
  constructor(
    private readonly contentType: string,
    private readonly events: Repository<EventRow>,
    private readonly signals: Signals,
  ) {
    super(events);
  }

  /** One transaction. A draft whose key is known is not stored, and gets the first receipt. */
  async append<Draft extends EventDraft>(drafts: readonly Draft[], store?: Store<Draft>): Promise<Receipt[]> {
    const receipts = await pipelined(this.events.manager.dataSource, async (manager) => {
      const locks = drafts.flatMap(({ forumId, entityId, idempotencyKey }) =>
        [entityId, idempotencyKey ?? entityId].map((id) => forumKey(forumId, id)),
      );
      await lockKeys(manager, this.contentType, locks);
      const [known, positions] = await Promise.all([
        this.receiptsFor(manager, drafts),
        this.nextPositions(manager, drafts.length),
      ]);
      const receivedAt = new Date().toISOString();

      const fresh: (Draft & ReturnType<typeof newSubmission>)[] = [];
      const stored = zip(drafts, positions).map(([draft, position]) => {
        const key = draft.idempotencyKey && forumKey(draft.forumId, draft.idempotencyKey);
        const first = key && known.get(key);
        if (first) return { submission: first, repeated: true };
        const submission = {
          ...draft,
          ...newSubmission({ ...draft, contentType: this.contentType, position, receivedAt }),
        };
        fresh.push(submission);
        if (key) known.set(key, submission);
        return { submission, repeated: false };
      });

      if (fresh.length > 0) await store?.(manager, fresh);
      const rows = fresh.map(({ idempotencyKey = null, amount = 1, ...awaiting }) => {
        const { id, forumId, entityId, event, position, occurredAt, cause } = awaiting;
        const counted = { occurredAt: new Date(occurredAt), amount: cause ? 0 : amount };
        return {
          id,
          forumId,
          entityId,
          event,
          position,
          idempotencyKey,
          awaiting,
          ...counted,
        } as unknown as EventRow;
      });
      await insertRows(manager, this.events.target, rows);
      return stored.map(({ submission: { id, entityId, event }, repeated }) => ({
        id,
        entityId,
        event,
        repeated,
      }));
    });
    this.signals.send(submissionsTopic(this.contentType));
    return receipts;
  }

  private async receiptsFor(
    manager: EntityManager,
    drafts: readonly EventDraft[],
  ): Promise<Map<string, Omit<Receipt, 'repeated'>>> {
    const keys = drafts.flatMap(({ forumId, idempotencyKey }) =>
      idempotencyKey ? [[forumId, idempotencyKey] as const] : [],
    );
    const rows = await rowsWith(manager, this.events.target, 'idempotency_key', keys);
    return indexBy(rows, ({ forumId, idempotencyKey }) => forumKey(forumId, idempotencyKey ?? ''));
  }
}
