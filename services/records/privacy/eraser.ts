import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'graphql';
import type { Repository } from 'typeorm';
import { ActionRequest } from '../../../platform/content/protocol.types';
import type { Peers } from '../../../platform/graphql/peers';
import { JobStatus, newJob } from '../../../platform/jobs/job.entity';
import { Jobs } from '../../../platform/jobs/jobs';
import { DataSubject } from '../../../platform/personal-data/personal-data.resolver';
import type { Logger } from '../../../platform/telemetry';
import type { Viewer } from '../../../platform/viewer';
import { offering } from '../../../platform/graphql/offering';
import type { Erasure } from './erasure.entity';

const ERASE = parse('mutation Erase($subject: DataSubject!) { erasePersonalData(subject: $subject) }');

/** An event can be on its way between two services while both look empty, so one quiet round is not enough. */
const QUIET_ROUNDS = 2;
const PAUSE_MS = 500;

/** Has every service erase a user, round after round, until none has anything left. */
export class Eraser {
  readonly jobs: Jobs<Erasure>;
  private readonly services;
  private readonly contentServices;

  constructor(
    erasures: Repository<Erasure>,
    private readonly peers: Peers,
    logger: Logger,
  ) {
    this.services = offering(peers, DataSubject.name);
    this.contentServices = offering(peers, ActionRequest.name);
    this.jobs = new Jobs(erasures, { name: 'Erasing', advance: (job) => this.advance(job) }, logger);
  }

  async start({ forumId, actor }: Viewer, userId: string): Promise<Erasure> {
    const [erasing, holding] = await Promise.all([this.services(), this.contentServices()]);
    const skippedServices = holding.filter((name) => !erasing.includes(name));
    const job = { ...newJob(forumId, 0), userId, quietRounds: 0, skippedServices };
    const summary = "Erased a user's data";
    await this.jobs.start(job, {
      forumId,
      actor,
      action: 'eraseUser',
      summary,
      adminOnly: true,
      details: { erasureId: job.id },
    });
    return this.jobs.awaitBriefly(job);
  }

  private async advance({ forumId, userId, ...job }: Erasure): Promise<Partial<Erasure>> {
    let erased = 0;
    let waiting = false;
    for (const service of await this.services()) {
      const round = await this.peers.call<{ erased: number; waiting: boolean }>(service, ERASE, {
        subject: { forumId, userId },
      });
      erased += round.erased;
      waiting ||= round.waiting;
    }
    const quietRounds = erased > 0 || waiting ? 0 : job.quietRounds + 1;
    if (quietRounds === QUIET_ROUNDS) return { status: JobStatus.COMPLETED, userId: null };
    if (erased === 0) await sleep(PAUSE_MS);
    return { quietRounds, done: job.done + erased, total: job.done + erased };
  }
}
