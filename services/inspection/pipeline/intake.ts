import { parse } from 'graphql';
import { sharedLoader } from '../../../platform/async/batching';
import type { Submission } from '../../../platform/content/submission';
import type { Peers } from '../../../platform/graphql/peers';
import type { Logger } from '../../../platform/telemetry';
import type { Sightings } from '../waves/sightings';
import type { Queue } from './queue';

const AWAITING = parse('query Awaiting($first: Int!) { awaitingSubmissions(first: $first) }');
const ACKNOWLEDGE = parse('mutation Acknowledge($ids: [ID!]!) { acknowledgeSubmissions(ids: $ids) }');

const PAGE = 500;

/** Moves one content service's submissions into the queue, oldest first. */
export class Intake {
  private readonly loader = sharedLoader(
    async (callers: readonly true[]) => {
      await this.takeAll();
      return [...callers];
    },
    { maxBatchSize: Infinity },
  );
  private acknowledging: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly service: string,
    private readonly peers: Peers,
    private readonly queue: Queue,
    private readonly sightings: Sightings,
    private readonly logger: Logger,
  ) {}

  /** Resolves once the queue holds every submission that was acknowledged to a forum before this call. */
  async catchUp(): Promise<void> {
    await this.loader.load(true);
  }

  private async takeAll(): Promise<void> {
    for (let more = true; more;) {
      await this.acknowledging;
      const submissions = await this.peers.call<Submission[]>(this.service, AWAITING, { first: PAGE });
      if (submissions.length === 0) return;
      // First, so that posts which arrive together count each other.
      await this.sightings.record(submissions);
      await this.queue.add(submissions);
      more = submissions.length === PAGE;

      const acknowledged = this.peers.call(this.service, ACKNOWLEDGE, {
        ids: submissions.map(({ id }) => id),
      });
      if (more) await acknowledged;
      // No verdict waits for the last one. If it is lost, the same submissions come again and change nothing.
      else
        this.acknowledging = acknowledged.catch((error: unknown) =>
          this.logger.debug({ err: error }, 'Not acknowledged'),
        );
    }
  }
}
