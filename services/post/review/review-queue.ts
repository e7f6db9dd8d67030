import type { Repository } from 'typeorm';
import { forumKey } from '../../../platform/collections';
import { byIdLoader, inBoards, lockKeys, narrow } from '../../../platform/database/queries';
import type { Signals } from '../../../platform/database/signals';
import {
  decodeCursor,
  type Page,
  type PageArgs,
  pageSize,
  toPage,
} from '../../../platform/graphql/connection';
import type { Viewer } from '../../../platform/viewer';
import { claimedByAnother } from './refusal';
import { announceQueue, claimOn, newStamp, ReviewRow } from './review.entity';
import type { ReviewFilter } from './review.types';

/** Long enough to read a thread, and short enough that a closed laptop holds nobody up. */
const CLAIM_MS = 3 * 60_000;

const CONDITIONS: Record<keyof ReviewFilter, string> = {
  reasons: 'row.reasons && CAST(:reasons AS text[])',
  urgencies: 'row.urgency = ANY(:urgencies)',
  boardIds: 'row.board_id = ANY(:boardIds)',
  authorId: 'row.author_id = :authorId',
  threadId: 'row.thread_id = :threadId',
  conditional: ':conditional = ANY(row.conditionals)',
  claimedByOthers: `coalesce(row.claimed_until > :now AND row.claimed_by ->> 'id' <> :me, FALSE) = :claimedByOthers`,
};

/** Reads the queue as a viewer may see it, and keeps its claims. */
export class ReviewQueue {
  readonly load = byIdLoader((viewer) => inBoards(this.items, viewer));

  constructor(
    private readonly items: Repository<ReviewRow>,
    private readonly signals: Signals,
  ) {}

  async page(viewer: Viewer, filter: ReviewFilter, args: PageArgs): Promise<Page<ReviewRow>> {
    const size = pageSize(args);
    const query = narrow(inBoards(this.items, viewer), CONDITIONS, filter).setParameters({
      now: new Date(),
      me: viewer.actor.id,
    });
    if (args.after) {
      const [priority, position] = decodeCursor(args.after, 2);
      query.andWhere(
        '(row.priority, row.position) > (CAST(:priority AS bigint), CAST(:position AS bigint))',
        { priority, position },
      );
    }
    const rows = await query
      .orderBy('row.priority')
      .addOrderBy('row.position')
      .limit(size + 1)
      .getMany();
    return toPage(rows, size, ({ priority, position }) => `${priority}:${position}`);
  }

  /** Claiming again renews. */
  async claim(viewer: Viewer, id: string): Promise<ReviewRow | null> {
    return this.change(viewer, id, (item) => {
      const refusal = claimedByAnother(item, viewer.actor);
      if (refusal) throw refusal;
      const stamp = claimOn(item) ? item.stamp : newStamp();
      return { claimedBy: viewer.actor, claimedUntil: new Date(Date.now() + CLAIM_MS), stamp };
    });
  }

  /** Leaves another's claim, unless it is forced. */
  release(viewer: Viewer, id: string, force: boolean): Promise<ReviewRow | null> {
    return this.change(viewer, id, (item) =>
      force || item.claimedBy?.id === viewer.actor.id
        ? { claimedBy: null, claimedUntil: null, stamp: newStamp() }
        : undefined,
    );
  }

  /** Under the post's lock, so that a claim and a decision never pass each other. */
  private async change(
    viewer: Viewer,
    id: string,
    changeOf: (item: ReviewRow) => Partial<ReviewRow> | undefined,
  ): Promise<ReviewRow | null> {
    const { forumId } = viewer;
    const changed = await this.items.manager.transaction(async (manager) => {
      await lockKeys(manager, 'post', [forumKey(forumId, id)]);
      const item = await inBoards(manager.getRepository(ReviewRow), viewer).andWhere({ id }).getOne();
      const change = item && changeOf(item);
      if (change) await manager.update(ReviewRow, { forumId, id }, change);
      return item && { ...item, ...change };
    });
    announceQueue(this.signals, [viewer]);
    return changed;
  }
}
