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

export interface Receiver {
  /** Resolves when it is worth taking more. */
  ready(): Promise<void>;
  /** If they are `all` that awaits, it may start on them at once. */
  store(submissions: readonly Submission[], all: boolean): Promise<void>;
}

/** Moves one content service's submissions into the queue: each forum's oldest first, and all forums side by side. */
export class Intake {
  private readonly pages = sharedLoader((forumIds: readonly string[]) => this.takeRound(forumIds), {
    maxBatchSize: Infinity,
  });

  /** They are acknowledged with the next round, so that no verdict waits for that. */
  private stored: string[] = [];
  private readonly awaited = new Map<string, () => void>();

  constructor(
    private readonly service: string,
    private readonly peers: Peers,
    private readonly queue: Queue,
    private readonly receiver: Receiver,
    private readonly logger: Logger,
  ) {}

  /** Resolves once the queue holds all that was acknowledged to the forum before this call, or the one with this id. */
  async catchUp(forumId: string, id?: string): Promise<void> {
    const tooLate = Date.now() + CLOCK_SLACK_MS;
    // A round that is under way may bring it.
    const arrival = id === undefined ? undefined : this.arrivalOf(id);
    try {
      for (;;) {
        const next = this.pages.load(forumId);
        const page = await (arrival ? Promise.race([arrival, next]) : next);
        if (!page?.hasMore || page.submissions.some(({ receivedAt }) => Date.parse(receivedAt) > tooLate))
          return;
      }
    } finally {
      if (id) this.awaited.delete(id);
    }
  }

  /** One round for every forum. Returns whether another is due at once. */
  async takeSome(): Promise<boolean> {
    const { stored } = this;
    const forumIds = await this.peers.call<string[]>(this.service, FORUMS);
    // Another replica has acknowledged them.
    if (forumIds.length === 0 && this.stored === stored) this.stored = [];
    const pages = await Promise.all(forumIds.map((id) => this.pages.load(id)));
    return pages.some(({ hasMore }) => hasMore);
  }

  get hasUnacknowledged(): boolean {
    return this.stored.length > 0;
  }

  private arrivalOf(id: string): Promise<undefined> {
    return new Promise((resolve) => this.awaited.set(id, () => resolve(undefined)));
  }

  private async takeRound(asked: readonly string[]): Promise<Page[]> {
    await this.receiver.ready();
    const forumIds = [...new Set(asked)];
    const { submissions, behind } = await this.peers.call<Taken>(this.service, TAKE, {
      acknowledged: this.stored,
      forumIds,
      first: Math.max(FEWEST_OF_A_FORUM, Math.ceil(PAGE / forumIds.length)),
    });
    this.stored = [];
    if (submissions.length > 0) {
      await this.store(submissions, behind.length === 0);
      this.stored = submissions.map(({ id }) => id);
      for (const id of this.stored) this.awaited.get(id)?.();
    }

    const byForum = groupBy(submissions, ({ forumId }) => forumId);
    return asked.map((id) => ({ submissions: byForum.get(id) ?? [], hasMore: behind.includes(id) }));
  }

  /** In order. One that cannot be stored is found by halving, and set aside, or it would come first for ever. */
  private async store(submissions: readonly Submission[], all: boolean): Promise<void> {
    try {
      await this.receiver.store(submissions, all);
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
