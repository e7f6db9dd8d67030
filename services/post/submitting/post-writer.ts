import { randomUUID } from 'node:crypto';
import { type DataSource, type EntityManager, In, IsNull } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { forumKey, indexBy, zip } from '../../../platform/collections';
import type { Outbox } from '../../../platform/content/outbox';
import { submissionsTopic } from '../../../platform/content/submission';
import { findByForumKeys, insertRows, lockKeys } from '../../../platform/database/queries';
import type { Signals } from '../../../platform/database/signals';
import { ApiError } from '../../../platform/errors';
import { MEMBER_REPORT, prevent, report, softDelete, unapprove } from '../actions/post.actions';
import { PostEffect, PostRow, RevisionRow } from '../post.entity';
import { withText } from '../reading/posts';
import { networkOf } from '../../../platform/network';
import { type Command, PostBatch, type Receipt, type Stored } from './post-batch';
import { PostEvent } from './post.input';
import { SubmissionRow } from './submission.entity';

const REPORTS = [report.name, MEMBER_REPORT];
const REMOVALS = [softDelete.name, prevent.name];

/** The actions whose effects a person's decision ends. */
const OVERRULED: Record<PostEvent, string[]> = {
  [PostEvent.APPROVE]: [...REPORTS, ...REMOVALS, unapprove.name],
  [PostEvent.RESTORE]: [...REPORTS, ...REMOVALS, unapprove.name],
  [PostEvent.UNAPPROVE]: REMOVALS,
  [PostEvent.DELETE]: REPORTS,
};

/** Stores posts, and in the same transaction the fact that they await inspection. Concurrent requests share one. */
export class PostWriter {
  private readonly loader = sharedLoader<Command[], Receipt[]>((requests) => this.commit(requests), {
    maxBatchSize: 64,
  });

  constructor(
    private readonly database: DataSource,
    private readonly outbox: Outbox,
    private readonly signals: Signals,
  ) {}

  /** One request's commands are stored together. */
  submit(commands: Command[]): Promise<Receipt[]> {
    return this.loader.load(commands);
  }

  private async commit(requests: readonly Command[][]): Promise<(Receipt[] | ApiError)[]> {
    const commands = requests.flat();
    const outcomes = await this.database.transaction(async (manager) => {
      await lockKeys(manager, 'post', commands.flatMap(locksOf));
      const batch = new PostBatch(await readStored(manager, commands));
      const receivedAt = new Date();
      const results = zip(commands, await this.outbox.nextPositions(manager, commands.length)).map(
        ([command, position]) => batch.run(command, { id: randomUUID(), position, receivedAt }),
      );
      await write(manager, batch);
      return results;
    });
    this.signals.send(submissionsTopic('post'));

    return requests.map(({ length }) => {
      const own = outcomes.splice(0, length);
      return own.find((outcome) => outcome instanceof ApiError) ?? (own as Receipt[]);
    });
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

  return {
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
  await insertRows(manager, PostEffect, batch.reports);
  for (const { post, event } of batch.decisions) {
    await manager.update(
      PostEffect,
      { forumId: post.forumId, targetId: post.id, action: In(OVERRULED[event]), liftedAt: IsNull() },
      { liftedAt: new Date() },
    );
  }
}
