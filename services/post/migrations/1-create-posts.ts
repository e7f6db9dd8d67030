import { SqlMigration } from '../../../platform/database/data-source';

export class CreatePosts extends SqlMigration {
  readonly name = 'CreatePosts1797724800000';
  protected readonly sql = `
    CREATE TABLE beadle_post.revision (
      forum_id uuid NOT NULL,
      post_id text NOT NULL,
      number integer NOT NULL,
      title text NOT NULL,
      content text NOT NULL,
      format text NOT NULL,
      attachments jsonb NOT NULL,
      edited_at timestamptz,
      received_at timestamptz NOT NULL,
      submission_id uuid NOT NULL,
      PRIMARY KEY (forum_id, post_id, number)
    );

    CREATE TABLE beadle_post.post (
      forum_id uuid NOT NULL,
      id text NOT NULL,
      position bigint NOT NULL,
      author_id text NOT NULL,
      thread_id text,
      board_id text,
      starts_thread boolean NOT NULL,
      created_at timestamptz NOT NULL,
      revision integer NOT NULL,
      last_edited_at timestamptz,
      decided_visibility text NOT NULL,
      approved_revision integer NOT NULL,
      visibility text NOT NULL,
      PRIMARY KEY (forum_id, id)
    );
    CREATE INDEX post_by_thread ON beadle_post.post (forum_id, thread_id, position);
    CREATE INDEX post_by_author_and_time ON beadle_post.post (forum_id, author_id, created_at);
    CREATE INDEX post_by_author ON beadle_post.post (forum_id, author_id, position);

    CREATE TABLE beadle_post.effect (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      target_id text NOT NULL,
      action text NOT NULL,
      settings jsonb NOT NULL,
      key text NOT NULL,
      inspection_id uuid NOT NULL,
      conditionals text[] NOT NULL,
      subject_type text NOT NULL,
      subject_id text NOT NULL,
      board_id text,
      created_at timestamptz NOT NULL,
      expires_at timestamptz,
      lifted_at timestamptz,
      PRIMARY KEY (id)
    );
    CREATE INDEX effect_by_target ON beadle_post.effect (forum_id, target_id);
    CREATE UNIQUE INDEX effect_key ON beadle_post.effect (forum_id, key);

    CREATE TABLE beadle_post.submission (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      post_id text NOT NULL,
      event text NOT NULL,
      idempotency_key text,
      same_as uuid,
      awaiting jsonb,
      PRIMARY KEY (id)
    );
    CREATE INDEX submission_awaiting ON beadle_post.submission (position) WHERE awaiting IS NOT NULL;
    CREATE UNIQUE INDEX submission_key ON beadle_post.submission (forum_id, idempotency_key) WHERE idempotency_key IS NOT NULL;
  `;
}
