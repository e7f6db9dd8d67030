import { PERSONAL_OUTGOING } from '../../platform/outgoing/outgoing.entity';
import { exportedEffect, PERSONAL_AUDIT, personalTable } from '../../platform/personal-data/personal-table';
import { MEMBER_REPORT } from './actions/post.actions';
import { PostEffect, PostRow, RevisionRow } from './post.entity';
import { ReviewRow } from './review/review.entity';
import { SubmissionRow } from './submitting/submission.entity';

const OWN_POSTS = '(SELECT id FROM beadle_post.post WHERE forum_id = :forumId AND author_id = :userId)';
const OWN_REPORT = `action = '${MEMBER_REPORT}' AND settings ->> 'reporterId' = :userId`;

export const POST_PERSONAL_DATA = [
  // The receipts stay: they hold only a post's id, and keep a late retry from bringing it back.
  personalTable({
    entity: SubmissionRow,
    where: `awaiting IS NOT NULL AND awaiting #>> '{context,user,id}' = :userId`,
    clear: 'awaiting = NULL',
  }),
  personalTable({ entity: ReviewRow, where: 'author_id = :userId' }),
  personalTable({
    entity: PostEffect,
    kind: 'action on a post',
    where: `target_id IN ${OWN_POSTS}`,
    exported: exportedEffect,
  }),
  personalTable({ entity: RevisionRow, kind: 'post revision', where: `post_id IN ${OWN_POSTS}` }),
  personalTable({
    entity: PostRow,
    kind: 'post',
    where: 'author_id = :userId',
    exported: ({ id, threadId, boardId, startsThread, network, createdAt, revision, visibility }) => ({
      ...{ id, threadId, boardId, startsThread, network, createdAt, revision, visibility },
    }),
  }),
  // Their reports of others' posts still count, with nobody's name on them.
  personalTable({
    entity: PostRow,
    where: `id IN (SELECT target_id FROM beadle_post.effect WHERE forum_id = :forumId AND ${OWN_REPORT}) AND :userId = ANY(reporter_ids)`,
    clear: 'reporter_ids = array_replace(reporter_ids, :userId, CAST(gen_random_uuid() AS text))',
  }),
  personalTable({
    entity: PostEffect,
    kind: 'report made',
    where: OWN_REPORT,
    exported: exportedEffect,
    clear: `settings = '{}'`,
  }),
  PERSONAL_OUTGOING,
  PERSONAL_AUDIT,
];
