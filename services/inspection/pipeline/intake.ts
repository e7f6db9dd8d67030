import { parse } from 'graphql';
import { sharedLoader } from '../../../platform/async/batching';
import { chunks, groupBy } from '../../../platform/collections';
import type { Taken } from '../../../platform/content/outbox';
import type { Submission } from '../../../platform/content/submission';
import { isTransient } from '../../../platform/errors';
import type { Peers } from '../../../platform/graphql/peers';
import { toApiError } from '../../../platform/graphql/public-errors';
import type { Logger } from '../../../platform/telemetry';
import type { Queue } from './queue';

const FORUMS = parse('query AwaitingForums { awaitingForums }');
const TAKE = parse(`
  mutation Take($acknowledged: [ID!]!, $forumIds: [ID!]!, $first: Int!) {
    takeSubmissions(acknowledged: $acknowledged, forumIds: $forumIds, first: $first)
  }`);

/** Shared by the forums of one round. */
const PAGE = 200;
const FEWEST_OF_A_FORUM = 20;
const CLOCK_SLACK_MS = 5000;

interface Page {
  submissions: Submission[];
  hasMore: boolean;
}

/** Stores submissions. If they are `all` that awaits, it may start on them at once. */
export type Receiver = (submissions: readonly Submission[], all: boolean) => Promise<void>;

/** Moves one content service's submissions into the queue: each forum's oldest first, and all forums side by side. */
export class Intake {
  private readonly pages = sharedLoader((forumIds: readonly string[]) => this.takeRound(forumIds), {
    maxBatchSize: Infinity,
  });

  /** They are acknowledged with the next round, so that no verdict waits for that. */
  private stored: string[] = [];
  private storing?: { ids: ReadonlySet<string>; done: Promise<void> };

  constructor(
    private readonly service: string,
    private readonly peers: Peers,
    private readonly queue: Queue,
    private readonly receive: Receiver,
    private readonly logger: Logger,
  ) {}

  /** Resolves once the queue holds all that was acknowledged to the forum before this call, or the one with this id. */
  async catchUp(forumId: string, id?: string): Promise<void> {
    if (id && this.storing?.ids.has(id)) return this.storing.done;

    const tooLate = Date.now() + CLOCK_SLACK_MS;
    const isEnough = (each: Submission) => each.id === id || Date.parse(each.receivedAt) > tooLate;
    for (;;) {
      const { submissions, hasMore } = await this.pages.load(forumId);
      if (!hasMore || submissions.some(isEnough)) return;
    }
  }

  /** One round for every forum. Returns whether another is due at once. */
  async takeSome(): Promise<boolean> {
    const forumIds = await this.peers.call<string[]>(this.service, FORUMS);
    const pages = await Promise.all(forumIds.map((id) => this.pages.load(id)));
    return pages.some(({ hasMore }) => hasMore);
  }

  get hasUnacknowledged(): boolean {
    return this.stored.length > 0;
  }

  private async takeRound(asked: readonly string[]): Promise<Page[]> {
    const forumIds = [...new Set(asked)];
    const { submissions, behind } = await this.peers.call<Taken>(this.service, TAKE, {
      acknowledged: this.stored,
      forumIds,
      first: Math.max(FEWEST_OF_A_FORUM, Math.ceil(PAGE / forumIds.length)),
    });
    this.stored = [];
    if (submissions.length > 0) {
      const ids = submissions.map(({ id }) => id);
      this.storing = { ids: new Set(ids), done: this.store(submissions, behind.length === 0) };
      await this.storing.done.finally(() => (this.storing = undefined));
      this.stored = ids;
    }

    const byForum = groupBy(submissions, ({ forumId }) => forumId);
    return asked.map((id) => ({ submissions: byForum.get(id) ?? [], hasMore: behind.includes(id) }));
  }

  /** In order. One that cannot be stored is found by halving, and set aside, or it would come first for ever. */
  private async store(submissions: readonly Submission[], all: boolean): Promise<void> {
    try {
      await this.receive(submissions, all);
    } catch (error) {
      if (isTransient(error)) throw error;
      if (submissions.length === 1) return this.setAside(submissions[0] as Submission, error);
      for (const half of chunks(submissions, Math.ceil(submissions.length / 2)))
        await this.store(half, false);
    }
  }

  private async setAside(submission: Submission, cause: unknown): Promise<void> {
    const { message } = toApiError(cause, this.logger);
    await this.queue.addFailure(submission, message);
    this.logger.error({ inspection: submission.id }, `An inspection was set aside: ${message}`);
  }
}
