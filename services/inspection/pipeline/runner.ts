import { zip } from '../../../platform/collections';
import { ApiError } from '../../../platform/errors';
import { toApiError } from '../../../platform/graphql/public-errors';
import type { Logger, Metrics } from '../../../platform/telemetry';
import type { Corrections } from '../corrections/corrections';
import type { HeldCriteria } from '../criteria/held-criteria';
import { isPending } from '../judging/action-records';
import { ActionState } from '../judging/judgement.types';
import { type InspectionRow, InspectionStatus, submissionOf } from '../log/inspection.entity';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';
import type { Rulesets } from '../rulesets/rulesets';
import { CLAIM_MS, type Claims } from './claims';
import type { ContentServices } from './content-services';
import type { Decider } from './decider';
import { followUpsOf } from './follow-ups';

const MAX_FAILURES = 3;
const MAX_ABANDONED = 5;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 10_000;

interface Dependencies {
  decider: Decider;
  rulesets: Rulesets;
  criteria: HeldCriteria;
  contentServices: ContentServices;
  corrections: Corrections;
  claims: Claims;
  logger: Logger;
  metrics: Metrics;
}

/** Takes one claimed inspection as far as it can go. Every step is a shared loader, so many run as one batch. */
export class Runner {
  constructor(private readonly use: Dependencies) {}

  /** Returns the row as it was stored, or null if another worker has taken it over. */
  async run(claimed: InspectionRow, onSlow: () => void): Promise<InspectionRow | null> {
    if (claimed.abandoned >= MAX_ABANDONED)
      return this.setAside(claimed, 'Its process ended or hung each time that it was tried.');

    let row = claimed;
    let ruleset: CompiledRuleset | undefined;
    try {
      if (row.verdict === null) {
        const decided = await this.decide(row, onSlow);
        if (!(await this.use.claims.save(decided.row, CLAIM_MS))) return null;
        ({ row, ruleset } = decided);
        this.report(row);
        if (row.finishedAt) return row;
      }
      const { actions, failure } = await this.act(row);
      row = { ...row, actions };
      if (failure) return await this.retryLater(row, failure.reason);

      // After the actions, so that a criterion whose actions failed is tried again at the next event.
      await this.use.criteria.remember(row);
      const raised = await this.raise(
        row,
        ruleset ?? (await this.use.rulesets.inForce(row.forumId)).compiled,
      );
      return await this.store(completed({ ...row, raised }), 0);
    } catch (error) {
      return this.retryLater(row, error);
    }
  }

  private async decide(undecided: InspectionRow, onSlow: () => void) {
    const { decider, contentServices, corrections } = this.use;
    const submission = submissionOf(undecided);
    const reported = contentServices
      .deliverReports(submission)
      .then(() => corrections.followAuthor(submission))
      .then(() => corrections.takeDecision(submission));
    const decided = await decider.decide(submission, { onSlow, kept: undecided.assessments }, reported);
    const row = {
      ...undecided,
      ...(await decider.toLog(submission, decided)),
      error: null,
    };
    const hasMoreToDo =
      row.actions.some(isPending) || row.steps.length > 0 || followUpsOf(row, decided.ruleset).length > 0;
    return { row: hasMoreToDo ? row : completed(row), ruleset: decided.ruleset };
  }

  private report({ id, verdict, loop }: InspectionRow): void {
    this.use.metrics.verdicts.inc({ verdict: verdict ?? undefined });
    if (loop.length > 0)
      this.use.logger.warn(
        { inspection: id, loop },
        'Conditionals that kept setting each other off were stopped',
      );
  }

  private raise(row: InspectionRow, ruleset: CompiledRuleset): Promise<InspectionRow['raised']> {
    return Promise.all(
      followUpsOf(row, ruleset).map(async (followUp) => ({
        contentType: followUp.contentType,
        id: await this.use.contentServices.raise(followUp),
      })),
    );
  }

  /** One service being down holds up neither the others' actions nor the record of them. */
  private async act(row: InspectionRow) {
    const submission = submissionOf(row);
    const outcomes = await Promise.allSettled(
      row.actions.map(async (action) => {
        if (!isPending(action)) return action;
        const { state, note, joined } = await this.use.contentServices.apply(submission, action);
        if (state === 'POSTPONED') throw new ApiError('UNAVAILABLE', note ?? '');
        if (state === 'THREW') throw new Error(note ?? '');
        return { ...action, state: ActionState[state], note, ...(joined && { joined }) };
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
    return this.setAside(released, error);
  }

  private setAside(row: InspectionRow, error: string): Promise<InspectionRow | null> {
    this.use.logger.error({ inspection: row.id }, `An inspection was set aside: ${error}`);
    const actions = row.actions.map((action) =>
      isPending(action) ? { ...action, state: ActionState.FAILED, note: error } : action,
    );
    return this.store(
      { ...row, error, claimedBy: null, actions, status: InspectionStatus.FAILED, finishedAt: new Date() },
      0,
    );
  }

  private async store(row: InspectionRow, dueInMs: number): Promise<InspectionRow | null> {
    return (await this.use.claims.save(row, dueInMs)) ? row : null;
  }
}

function completed<Row extends InspectionRow>(row: Row): Row {
  return { ...row, status: InspectionStatus.COMPLETED, claimedBy: null, error: null, finishedAt: new Date() };
}
