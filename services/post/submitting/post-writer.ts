import { randomUUID } from 'node:crypto';
import { type DataSource, type EntityManager, In, IsNull } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { audit } from '../../../platform/audit/audit';
import { forumKey, indexBy, zip } from '../../../platform/collections';
import type { Outbox } from '../../../platform/content/outbox';
import { submissionsTopic } from '../../../platform/content/submission';
import { deleteByForumKeys, findByForumKeys, insertRows, lockKeys } from '../../../platform/database/queries';
import type { Signals } from '../../../platform/database/signals';
import { ApiError } from '../../../platform/errors';
import { checkId } from '../../../platform/limits';
import { networkOf } from '../../../platform/network';
import { Echoes } from '../../../platform/outgoing/echoes';
import { OUTGOING_TOPIC } from '../../../platform/outgoing/outgoing';
import { sendOut } from '../../../platform/outgoing/outgoing-tray';
import { settlePosts } from '../actions/settle-posts';
import { PostEffect, PostRow, RevisionRow } from '../post.entity';
import { withText } from '../reading/posts';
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

  async submitOne(command: Command): Promise<Receipt> {
    checkId('idempotencyKey', command.idempotencyKey);
    const [receipt] = await this.submit([command]);
    return receipt as Receipt;
  }

  private async commit(requests: readonly Command[][]): Promise<(Receipt | ApiError)[][]> {
    const commands = requests.flat();
    const { outcomes, settled, deliveries } = await this.database.transaction(async (manager) => {
      await lockKeys(manager, 'post', commands.flatMap(locksOf));
      const stored = await readStored(manager, commands);
      const batch = new PostBatch(stored);
      const receivedAt = new Date();
      const outcomes = zip(commands, await this.outbox.nextPositions(manager, commands.length)).map(
        ([command, position]) => batch.run(command, { id: randomUUID(), position, receivedAt }),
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
  const postsOf = (list: readonly Command[]) =>
    list.map(({ viewer, postId }) => [viewer.forumId, postId] as const);
  const read = (list: readonly Command[], stepsBack: number) =>
    findByForumKeys(withText(manager.createQueryBuilder(PostRow, 'row'), stepsBack), 'id', postsOf(list));

  const current = await read(commands, 0);
  const previous = await read(
    commands.filter(({ kind }) => kind === 'reinspect'),
    1,
  );
  const keys = commands.flatMap(({ viewer, idempotencyKey }) =>
    idempotencyKey ? [[viewer.forumId, idempotencyKey] as const] : [],
  );
  const keyed = await findByForumKeys(
    manager.createQueryBuilder(SubmissionRow, 'row'),
    'idempotency_key',
    keys,
  );

  const reviewed = postsOf(commands.filter(({ kind }) => kind === 'review' || kind === 'decide'));
  const queue = await findByForumKeys(manager.createQueryBuilder(ReviewRow, 'row'), 'id', reviewed);
  const decidedOnForum = postsOf(commands.filter(({ kind }) => kind === 'decide'));
  return {
    echoes: await Echoes.on(manager, decidedOnForum),
    queue: indexBy(queue, ({ forumId, id }) => forumKey(forumId, id)),
    states: new Map(
      current.map(({ text, ...post }) => [forumKey(post.forumId, post.id), { post, revision: text }]),
    ),
    previous: indexBy(
      previous.map(({ text }) => text),
      ({ forumId, postId }) => forumKey(forumId, postId),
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
  await deleteByForumKeys(
    manager,
    ReviewRow,
    'id',
    endings.map(({ post }) => [post.forumId, post.id]),
  );
  await insertRows(manager, PostEffect, entries);
  await audit(manager, ...deeds);
  await sendOut(manager, deliveries);
}
