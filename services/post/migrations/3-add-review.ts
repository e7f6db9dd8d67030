import { createAuditTable } from '../../../platform/audit/audit-migration';
import { addUndoToEffects } from '../../../platform/content/effect-migration';
import { SqlMigration } from '../../../platform/database/data-source';

export class AddReview extends SqlMigration {
  readonly name = 'AddReview1797742800000';
  protected readonly sql = `
    ${addUndoToEffects('beadle_post')}
    CREATE INDEX effect_by_reporter ON beadle_post.effect (forum_id, (settings ->> 'reporterId')) WHERE action = 'memberReport';
    ${createAuditTable('beadle_post')}

    ALTER TABLE beadle_post.post
      ADD past_visibility jsonb NOT NULL DEFAULT '[]',
      ADD decision_count integer NOT NULL DEFAULT 0,
      ADD last_decision jsonb,
      ADD appealed_revision integer NOT NULL DEFAULT 0;

    CREATE TABLE beadle_post.review (
      forum_id uuid NOT NULL,
      id text NOT NULL,
      position bigserial NOT NULL,
      opened_at timestamptz NOT NULL,
      board_id text,
      author_id text NOT NULL,
      thread_id text,
      reasons text[] NOT NULL,
      conditionals text[] NOT NULL,
      urgency text NOT NULL,
      priority integer NOT NULL,
      claimed_by jsonb,
      claimed_until timestamptz,
      stamp integer NOT NULL,
      PRIMARY KEY (forum_id, id)
    );
    CREATE INDEX review_by_urgency ON beadle_post.review (forum_id, priority, position);
    CREATE INDEX review_by_board ON beadle_post.review (forum_id, board_id, priority, position);
    CREATE INDEX review_by_author ON beadle_post.review (forum_id, author_id);

    -- Posts that were held or reported before there was a queue.
    INSERT INTO beadle_post.review
      (forum_id, id, opened_at, board_id, author_id, thread_id, reasons, conditionals, urgency, priority, stamp)
    SELECT forum_id, id, coalesce(since, created_at), board_id, author_id, thread_id,
      array_remove(ARRAY[
        CASE WHEN visibility = 'UNAPPROVED' THEN 'HELD' END,
        CASE WHEN by_rules > 0 THEN 'RULE_REPORT' END,
        CASE WHEN by_members > 0 THEN 'MEMBER_REPORT' END], NULL),
      ARRAY(SELECT DISTINCT unnest(conditionals) FROM beadle_post.effect
            WHERE (forum_id, target_id) = (post.forum_id, post.id) AND lifted_at IS NULL),
      (ARRAY['HIGH', 'NORMAL', 'LOW'])[tier], tier * 1000 - least(by_rules + by_members, 999), 0
    FROM beadle_post.post,
      array_position(ARRAY['VISIBLE', 'UNAPPROVED', 'DELETED'], visibility) AS tier,
      LATERAL (
        SELECT min(created_at) AS since, count(*) FILTER (WHERE action = 'report') AS by_rules,
          count(*) FILTER (WHERE action = 'memberReport') AS by_members
        FROM beadle_post.effect WHERE (forum_id, target_id) = (post.forum_id, post.id) AND lifted_at IS NULL
      ) AS open
    WHERE visibility = 'UNAPPROVED' OR by_rules + by_members > 0
    ORDER BY post.position;
  `;
}
