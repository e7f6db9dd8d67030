import { In, IsNull, Not, type Repository } from 'typeorm';
import type { Submission } from '../../../platform/content/submission';
import type { SubmissionRow } from './submission.entity';

/** The submissions that the inspection service has yet to take. */
export class Outbox {
  constructor(private readonly submissions: Repository<SubmissionRow>) {}

  async awaiting(limit: number): Promise<Submission[]> {
    const rows = await this.submissions.find({
      select: { awaiting: true },
      where: { awaiting: Not(IsNull()) },
      order: { position: 'ASC' },
      take: limit,
    });
    return rows.flatMap(({ awaiting }) => awaiting ?? []);
  }

  async acknowledge(ids: readonly string[]): Promise<void> {
    await this.submissions.update({ id: In(ids) }, { awaiting: null });
  }
}
