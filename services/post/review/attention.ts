import type { DataSource } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { watch } from '../../../platform/async/watch';
import { groupBy } from '../../../platform/collections';
import type { Signals } from '../../../platform/database/signals';
import { digestOf } from '../../../platform/digest';
import { seesBoard, type Viewer } from '../../../platform/viewer';
import { queueTopic, ReviewReason } from './review.entity';
import type { Attention } from './review.types';

interface Tally {
  forumId: string;
  boardId: string | null;
  reasons: ReviewReason[];
  total: number;
  claimed: number;
  stamps: string;
}

/** Counts the review queue. However many are watching a forum, they share each count, and narrow it to their boards. */
export class AttentionCounter {
  private readonly counts = sharedLoader(async (forumIds: readonly string[]) => {
    const rows = await this.database.query<Tally[]>(
      `SELECT forum_id AS "forumId", board_id AS "boardId", reasons, count(*)::int AS total,
         (count(*) FILTER (WHERE claimed_until > $2))::int AS claimed, sum(stamp) AS stamps
       FROM beadle_post.review WHERE forum_id = ANY($1) GROUP BY 1, 2, 3 ORDER BY 1, 2, 3`,
      [[...new Set(forumIds)], new Date()],
    );
    const byForum = groupBy(rows, ({ forumId }) => forumId);
    const counts = new Map(
      forumIds.map((id) => [id, { tallies: byForum.get(id) ?? [], byBoards: new Map<string, Attention>() }]),
    );
    return forumIds.map((id) => counts.get(id) ?? new Error('A forum was not counted.'));
  });

  constructor(
    private readonly database: DataSource,
    private readonly signals: Signals,
  ) {}

  async count(viewer: Viewer): Promise<Attention> {
    const { tallies, byBoards } = await this.counts.load(viewer.forumId);
    const key = JSON.stringify(viewer.boardIds);
    const attention =
      byBoards.get(key) ?? this.sum(tallies.filter(({ boardId }) => seesBoard(viewer, boardId)));
    byBoards.set(key, Object.freeze(attention));
    return attention;
  }

  follow(viewer: Viewer): AsyncIterable<Attention> {
    return watch(this.signals, queueTopic(viewer.forumId), () => this.count(viewer));
  }

  private sum(seen: readonly Tally[]): Attention {
    const totalOf = (tallies: readonly Tally[]) => tallies.reduce((sum, { total }) => sum + total, 0);
    const withReason = (reason: ReviewReason) =>
      totalOf(seen.filter(({ reasons }) => reasons.includes(reason)));
    return {
      total: totalOf(seen),
      held: withReason(ReviewReason.HELD),
      ruleReported: withReason(ReviewReason.RULE_REPORT),
      memberReported: withReason(ReviewReason.MEMBER_REPORT),
      appealed: withReason(ReviewReason.APPEAL),
      boards: [...groupBy(seen, ({ boardId }) => boardId)].map(([boardId, own]) => ({
        boardId,
        total: totalOf(own),
      })),
      changeKey: digestOf(seen),
    };
  }
}
