import { createHash, randomUUID } from 'node:crypto';
import { SERVICES } from '../../gateway/services';
import { createDataSource, migrate } from '../../platform/database/data-source';
import { createLogger, Metrics } from '../../platform/telemetry';
import { ApiClient } from '../support/api-client';
import { startOn } from '../support/beadle';
import { newDatabase, sql } from '../support/database';
import { queueOf, undo, visibilities } from '../support/moderation';

test('what was held, reported and logged before there was a queue is in the queue, found, and undoable', async () => {
  const url = await newDatabase();
  for (const service of SERVICES.filter(({ name }) => !['delivery', 'records'].includes(name))) {
    const earlier = {
      ...service,
      migrations: service.migrations.slice(0, service.name === 'accounts' ? 1 : 2),
    };
    const database = await createDataSource(earlier, url, createLogger('silent'), new Metrics()).initialize();
    await migrate(database, earlier);
    await database.destroy();
  }
  const [forum, inspection] = [randomUUID(), randomUUID()];
  const content = { title: '', content: 'old casino post', format: 'BBCODE' };
  const submission = { id: inspection, contentType: 'post', repeats: null, content, previous: null };
  const action = {
    name: 'unapprove',
    action: 'unapprove',
    targetType: 'post',
    targetId: 'held',
    settings: {},
    conditionals: ['Casino'],
    state: 'APPLIED',
  };
  await sql(
    url,
    `INSERT INTO beadle_accounts.forum VALUES ('${forum}', 'old', now());
     INSERT INTO beadle_accounts.token (id, forum_id, hash, name, role, operator, created_at)
       VALUES (gen_random_uuid(), '${forum}', '${createHash('sha256').update('old').digest('hex')}', 'old', 'ADMIN', false, now());
     INSERT INTO beadle_post.post (forum_id, id, position, author_id, starts_thread, created_at, revision, decided_visibility, approved_revision, visibility)
       SELECT '${forum}', id, 1, 'x', false, now(), 1, 'VISIBLE', 0, visibility
       FROM (VALUES ('held', 'UNAPPROVED'), ('reported', 'VISIBLE'), ('fine', 'VISIBLE')) AS posts(id, visibility);
     INSERT INTO beadle_post.revision SELECT forum_id, id, 1, '', 'text', 'BBCODE', '[]', NULL, now(), gen_random_uuid() FROM beadle_post.post;
     INSERT INTO beadle_post.effect (id, forum_id, target_id, action, settings, key, inspection_id, conditionals, subject_type, subject_id, created_at)
       SELECT gen_random_uuid(), '${forum}', post, action, '{}', '${inspection} ' || action, '${inspection}', causes::text[], 'post', post, now()
       FROM (VALUES ('held', 'unapprove', '{Casino}'), ('reported', 'memberReport', '{}')) AS effects(post, action, causes);
     INSERT INTO beadle_inspection.inspection (id, forum_id, content_type, entity_id, event, revision, received_at, submission, context, status, finished_at, verdict, matched, actions)
       VALUES ('${inspection}', '${forum}', 'post', 'held', 'insert', 1, now(), '${JSON.stringify(submission)}', '{"user": {"id": "x"}}',
         'COMPLETED', now(), 'HOLD', '{Casino}', '${JSON.stringify([action])}')`,
  );

  const beadle = await startOn(url);
  try {
    const admin = new ApiClient(beadle.url, 'old');
    expect(await queueOf(admin, 'id reasons urgency conditionals')).toEqual([
      { id: 'reported', reasons: ['MEMBER_REPORT'], urgency: 'HIGH', conditionals: [] },
      { id: 'held', reasons: ['HELD'], urgency: 'NORMAL', conditionals: ['Casino'] },
    ]);
    expect(
      (await admin.ask('{ inspections(filter: { search: "casino", userId: "x" }) { nodes { id } } }')).nodes,
    ).toEqual([{ id: inspection }]);
    await undo(admin, { conditional: 'Casino', since: '2020-01-01T00:00:00Z' });
    expect(await visibilities(admin, ['held'])).toEqual(['VISIBLE']);
  } finally {
    await beadle.stop();
  }
});
