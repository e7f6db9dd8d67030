import { forumKey, indexBy } from '../../../platform/collections';
import type { Supervisor } from '../../../platform/content/effect-ledger';
import { findByForumKeys, insertRows } from '../../../platform/database/queries';
import { PostEffect, PostRow } from '../post.entity';
import { report } from './post.actions';
import { visibilityAfter } from './visibility';

/** Keeps rules from overriding a moderator or reporting twice, and keeps each post's visibility current. */
export const supervisePosts: Supervisor = async (manager, requests) => {
  const keys = requests.map(({ forumId, targetId }) => [forumId, targetId] as const);
  const keyOf = ({ forumId, targetId }: { forumId: string; targetId: string }) => forumKey(forumId, targetId);
  const posts = indexBy(
    await findByForumKeys(manager.createQueryBuilder(PostRow, 'row'), 'id', keys),
    ({ forumId, id }) => forumKey(forumId, id),
  );
  const open = manager
    .createQueryBuilder(PostEffect, 'row')
    .where('row.action = :action AND row.lifted_at IS NULL', { action: report.name });
  const openReports = await findByForumKeys(open, 'target_id', keys);
  const reported = new Set(openReports.map(keyOf));

  return {
    objection(request) {
      const post = posts.get(keyOf(request));
      if (!post) return 'The post is not known.';
      if (post.approvedRevision >= request.subjectRevision) return 'A moderator has approved the post.';
      if (request.action !== report.name) return undefined;
      if (reported.has(keyOf(request))) return 'The post already has an open report.';
      reported.add(keyOf(request));
      return undefined;
    },

    async settle(effects) {
      const changed = new Set<PostRow>();
      for (const effect of effects) {
        const post = posts.get(keyOf(effect));
        if (!post || visibilityAfter(post.visibility, effect.action) === post.visibility) continue;
        post.visibility = visibilityAfter(post.visibility, effect.action);
        changed.add(post);
      }
      await insertRows(manager, PostRow, [...changed], 'replace');
    },
  };
};
