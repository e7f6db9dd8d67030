import { randomUUID } from 'node:crypto';
import { type DataSource, type EntityManager, In, IsNull } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { audit } from '../../../platform/audit/audit';
import { forumKey, indexBy, zip } from '../../../platform/collections';
import type { Outbox } from '../../../platform/content/outbox';
import { submissionsTopic } from '../../../platform/content/submission';
import { insertRows } from '../../../platform/database/insert-rows';
import { lockKeys } from '../../../platform/database/queries';
import { deleteRowsWith, type ForumKeys, rowsWith } from '../../../platform/database/rows';
import type { Signals } from '../../../platform/database/signals';
import { pipelined } from '../../../platform/database/statements';
import { ApiError } from '../../../platform/errors';
import { checkId, LIMITS, notNow } from '../../../platform/limits';
import { networkOf } from '../../../platform/network';
import { Echoes } from '../../../platform/outgoing/echoes';
import { OUTGOING_TOPIC } from '../../../platform/outgoing/outgoing';
import { sendOut } from '../../../platform/outgoing/outgoing-tray';
import { settlePosts } from '../actions/settle-posts';
import { PostEffect, PostRow, RevisionRow } from '../post.entity';
import { announceQueue, ReviewRow } from '../review/review.entity';
import type { Command, Receipt } from './command';
import { PostBatch, type Stored } from './post-batch';
import { SubmissionRow } from './submission.entity';

/** Stores posts, and in the same transaction the fact that they await inspection. Concurrent requests share one. */
export class PostWriter {
  private readonly loader = sharedLoader((requests: readonly Command[][]) => this.commit(requests), {
    maxBatchSize: 64,
  });

  constructor(
    private readonly database: DataSource,
    private readonly outbox: Outbox,
    private readonly signals: Signals,
  ) {}

  /** One request's commands are stored together. One that is refused changes nothing, and leaves the rest alone. */
  attempt(commands: Command[]): Promise<(Receipt | ApiError)[]> {
    return this.loader.load(commands);
  }

  async submit(commands: Command[]): Promise<Receipt[]> {
    return (await this.attempt(commands)).map((outcome) => {
      if (outcome instanceof ApiError) throw outcome;
      return outcome;
    });
  }

  /** A forum's live posts wait behind all that it has sent before, so its batches must not run far ahead. */
  async refuseIfBehind(forumId: string): Promise<void> {
    if (!(await this.outbox.holdsMoreThan(LIMITS.awaitingPosts, forumId))) return;
    const cause = `Beadle is busy: more than ${LIMITS.awaitingPosts} of this forum's posts await inspection`;
    throw notNow('UNAVAILABLE', 'awaitingPosts', cause);
  }

  async submitOne(command: Command): Promise<Receipt> {
    checkId('idempotencyKey', command.idempotencyKey);
    const [receipt] = await this.submit([command]);
    return receipt as Receipt;
  }

  private async commit(requests: readonly Command[][]): Promise<(Receipt | ApiError)[][]> {
    const commands = requests.flat();
    const { outcomes, settled, deliveries } = await pipelined(this.database, async (manager) => {
      await lockKeys(manager, 'post', commands.flatMap(locksOf));
      const [stored, positions] = await Promise.all([
        readStored(manager, commands),
        this.outbox.nextPositions(manager, commands.length),
      ]);
      const batch = new PostBatch(stored);
      const receivedAt = new Date();
      const outcomes = zip(commands, positions).map(([command, position]) =>
        batch.run(command, { id: randomUUID(), position, receivedAt }),
      );
      await write(manager, batch);
      await stored.echoes.store(manager);
      const settled = [...batch.unsettled].flatMap((key) => batch.posts.get(key) ?? []);
      await settlePosts(manager, settled);
      return { outcomes, settled, deliveries: batch.doings.deliveries };
    });
    this.signals.send(submissionsTopic('post'));
    if (deliveries.length > 0) this.signals.send(OUTGOING_TOPIC);
    announceQueue(this.signals, settled);
    return requests.map(({ length }) => outcomes.splice(0, length));
  }
}

/** Posts of one author, address or thread commit in the order of their positions, so that they count each other. */
function locksOf(command: Command): string[] {
  const { author, ip, threadId } = command.kind === 'write' ? command.input : {};
  return [command.postId, command.idempotencyKey, author?.id, ip && networkOf(ip), threadId].flatMap((id) =>
    typeof id === 'string' ? forumKey(command.viewer.forumId, id) : [],
  );
}

async function readStored(manager: EntityManager, commands: readonly Command[]): Promise<Stored> {
  const postsOf = (...kinds: Command['kind'][]) =>
    commands
      .filter(({ kind }) => kinds.includes(kind))
      .map(({ viewer, postId }) => [viewer.forumId, postId] as const);
  const keys = commands.flatMap(({ viewer, idempotencyKey }) =>
    idempotencyKey ? [[viewer.forumId, idempotencyKey] as const] : [],
  );
  const [posts, keyed, queue, echoes] = await Promise.all([
    rowsWith(
      manager,
      PostRow,
      'id',
      commands.map(({ viewer, postId }) => [viewer.forumId, postId]),
    ),
    rowsWith(manager, SubmissionRow, 'idempotency_key', keys),
    rowsWith(manager, ReviewRow, 'id', postsOf('review', 'decide')),
    Echoes.on(manager, postsOf('decide')),
  ]);
  const revisions = (wanted: ForumKeys, stepsBack: number) =>
    rowsWith(manager, RevisionRow, 'post_id', wanted, {
      where:
        'number = (SELECT revision - $2 FROM beadle_post.post WHERE (forum_id, id) = (asked.forum_id, asked.value))',
      values: [stepsBack],
    }).then((rows) => indexBy(rows, ({ forumId, postId }) => forumKey(forumId, postId)));
  const [current, previous] = await Promise.all([
    revisions(
      posts.map(({ forumId, id }) => [forumId, id]),
      0,
    ),
    revisions(postsOf('reinspect'), 1),
  ]);

  return {
    echoes,
    previous,
    queue: indexBy(queue, ({ forumId, id }) => forumKey(forumId, id)),
    states: new Map(
      posts.flatMap((post) => {
        const key = forumKey(post.forumId, post.id);
        const revision = current.get(key);
        return revision ? [[key, { post, revision }]] : [];
      }),
    ),
    receipts: new Map(
      keyed.map(({ id, sameAs, forumId, postId, event, idempotencyKey }) => [
        forumKey(forumId, idempotencyKey ?? ''),
        { id: sameAs ?? id, postId, event, repeated: true },
      ]),
    ),
  };
}

async function write(manager: EntityManager, batch: PostBatch): Promise<void> {
  await insertRows(manager, PostRow, [...batch.posts.values()], 'replace');
  await insertRows(manager, RevisionRow, batch.revisions);
  await insertRows(manager, SubmissionRow, batch.submissions);

  const { endings, entries, deeds, deliveries } = batch.doings;
  for (const { post, actions } of endings) {
    const inForce = { forumId: post.forumId, targetId: post.id, action: In(actions), liftedAt: IsNull() };
    await manager.update(PostEffect, inForce, { liftedAt: new Date() });
  }
  // A post that a decision leaves in the queue comes in anew, with no claim on it.
  await deleteRowsWith(
    manager,
    ReviewRow,
    'id',
    endings.map(({ post }) => [post.forumId, post.id]),
  );
  await insertRows(manager, PostEffect, entries);
  await audit(manager, ...deeds);
  await sendOut(manager, deliveries);
}
