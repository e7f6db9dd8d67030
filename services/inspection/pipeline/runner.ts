import { zip } from '../../../platform/collections';
import type { Submission } from '../../../platform/content/submission';
import { toApiError } from '../../../platform/graphql/public-errors';
import type { Logger, Metrics } from '../../../platform/telemetry';
import type { Catalogue } from '../catalogue/catalogue';
import { type ActionRecord, judge } from '../judging/judge';
import { ActionState } from '../judging/judgement.types';
import { type InspectionRow, InspectionStatus } from '../log/inspection.entity';
import type { Outlines } from '../log/outlines';
import type { LogSettingsStore } from '../retention/log-settings';
import type { Rulesets } from '../rulesets/rulesets';
import type { ContentServices } from './content-services';
import { CLAIM_MS, type Queue } from './queue';

const MAX_FAILURES = 3;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 10_000;

interface Dependencies {
  catalogue: Catalogue;
  rulesets: Rulesets;
  logSettings: LogSettingsStore;
  outlines: Outlines;
  contentServices: ContentServices;
  queue: Queue;
  logger: Logger;
  metrics: Metrics;
}

const isPending = ({ state }: ActionRecord) => state === ActionState.PENDING;
const submissionOf = ({ submission, context }: InspectionRow): Submission => ({ ...submission, context });

/** Takes one claimed inspection as far as it can go. Every step is a shared loader, so many run as one batch. */
export class Runner {
  constructor(private readonly use: Dependencies) {}

  /** Returns the row as it was stored, or null if another worker has taken it over. */
  async run(claimed: InspectionRow): Promise<InspectionRow | null> {
    let row = claimed;
    try {
      if (row.verdict === null) {
        const decided = await this.decide(row);
        if (!(await this.use.queue.save(decided, CLAIM_MS))) return null;
        this.use.metrics.verdicts.inc({ verdict: decided.verdict });
        row = decided;
        if (row.finishedAt) return row;
      }
      const { actions, failure } = await this.act(row);
      row = { ...row, actions };
      return await (failure ? this.retryLater(row, failure.reason) : this.store(completed(row), 0));
    } catch (error) {
      return this.retryLater(row, error);
    }
  }

  private async decide(row: InspectionRow) {
    const { catalogue, rulesets, logSettings, outlines, contentServices } = this.use;
    const submission = submissionOf(row);
    const [{ version, compiled }, { unloggedAssessments }] = await Promise.all([
      rulesets.inForce(row.forumId),
      logSettings.of(row.forumId),
      contentServices.deliverReports(submission),
    ]);
    // A hold or ban given since must not reach back to a post that is only being looked at again.
    const withBuiltIns = submission.repeats === null;
    const { verdict, evaluated, matched, actions, readings } = await judge(catalogue, compiled, submission, {
      withBuiltIns,
    });
    if (evaluated) await outlines.ensure(row.forumId, evaluated.eventPlan);

    const decided = {
      ...row,
      verdict,
      matched,
      actions,
      rulesetVersion: version,
      outlineId: evaluated?.eventPlan.outlineId ?? null,
      trace: evaluated?.trace ?? '',
      assessments: readings.records.filter(({ name }) => !unloggedAssessments.includes(name)),
      context: Object.fromEntries(
        Object.entries(row.context).map(([contentType, { id }]) => [contentType, { id }]),
      ),
      error: null,
    };
    return actions.some(isPending) ? decided : completed(decided);
  }

  /** One service being down holds up neither the others' actions nor the record of them. */
  private async act(row: InspectionRow) {
    const submission = submissionOf(row);
    const outcomes = await Promise.allSettled(
      row.actions.map(async (action) => {
        if (!isPending(action)) return action;
        const { state, note } = await this.use.contentServices.apply(submission, action);
        return { ...action, state: ActionState[state], note };
      }),
    );
    return {
      actions: zip(row.actions, outcomes).map(([action, outcome]) =>
        outcome.status === 'fulfilled' ? outcome.value : action,
      ),
      failure: outcomes.find((outcome) => outcome.status === 'rejected'),
    };
  }

  /** An outage is waited out, however long. Any other failure sets the inspection aside in the end. */
  private retryLater(row: InspectionRow, cause: unknown): Promise<InspectionRow | null> {
    const { code, message: error } = toApiError(cause, this.use.logger);
    const failures = row.failures + (code === 'UNAVAILABLE' ? 0 : 1);
    const released = { ...row, failures, error, claimedBy: null };
    if (failures < MAX_FAILURES) {
      const status = row.verdict === null ? InspectionStatus.PENDING : InspectionStatus.RUNNING;
      return this.store(
        { ...released, status },
        Math.min(FIRST_RETRY_MS * 2 ** (row.claims - 1), LONGEST_RETRY_MS),
      );
    }
    this.use.logger.error({ inspection: row.id }, `An inspection was set aside: ${error}`);
    const actions = row.actions.map((action) =>
      isPending(action) ? { ...action, state: ActionState.FAILED, note: error } : action,
    );
    return this.store({ ...released, actions, status: InspectionStatus.FAILED, finishedAt: new Date() }, 0);
  }

  private async store(row: InspectionRow, dueInMs: number): Promise<InspectionRow | null> {
    return (await this.use.queue.save(row, dueInMs)) ? row : null;
  }
}

function completed<Row extends InspectionRow>(row: Row): Row {
  return { ...row, status: InspectionStatus.COMPLETED, claimedBy: null, error: null, finishedAt: new Date() };
}
