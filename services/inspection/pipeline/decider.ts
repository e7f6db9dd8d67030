import { extended, setOwn } from '../../../platform/collections';
import type { Measurements } from '../../../platform/content/assessment';
import type { Submission } from '../../../platform/content/submission';
import type { Step } from '../../../rules/steps';
import { excerpt } from '../../../text/storable';
import type { AssessmentRecord, ReadingOptions } from '../assessments/readings';
import type { BreakerWatch } from '../breakers/breaker-watch';
import { nextAttempt } from '../completing/next-attempt';
import type { HeldCriteria } from '../criteria/held-criteria';
import { ordersIn } from '../judging/action-records';
import { judge, type Judgement } from '../judging/judge';
import type { Logged } from '../log/inspection.entity';
import { MAX_LOGGED_TEXT } from '../log/logged-values';
import type { Outlines } from '../log/outlines';
import type { LogSettingsStore } from '../retention/log-settings';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';
import type { Rulesets } from '../rulesets/rulesets';

export interface Decided extends Judgement {
  ruleset: CompiledRuleset;
  version: number;
  unloggedAssessments: readonly string[];
}

/** Judges real events, by the ruleset in force, and turns the result into what the log keeps. */
export class Decider {
  constructor(
    private readonly rulesets: Rulesets,
    private readonly criteria: HeldCriteria,
    private readonly logSettings: LogSettingsStore,
    private readonly outlines: Outlines,
    private readonly breakers: BreakerWatch,
  ) {}

  /** Nothing is measured until `reported` has resolved. */
  async decide(
    submission: Submission,
    options: Pick<ReadingOptions, 'onSlow' | 'kept'> = {},
    reported?: Promise<unknown>,
  ): Promise<Decided> {
    const [{ version, compiled: ruleset }, { unloggedAssessments }] = await Promise.all([
      this.rulesets.inForce(submission.forumId),
      this.logSettings.of(submission.forumId),
      reported,
    ]);
    // A hold or ban given since must not reach back to a post that is only being looked at again.
    const withBuiltIns = submission.repeats === null;
    const judgement = await judge(
      ruleset,
      submission,
      extended(options, {
        withBuiltIns,
        held: () => this.criteria.keysOf(submission),
        breakerStops: (step: Step) => this.breakers.stops(submission, step),
      }),
    );
    const actions = [...ordersIn(submission, ruleset.catalogue), ...judgement.actions];
    return extended(judgement, { actions, ruleset, version, unloggedAssessments });
  }

  async toLog({ forumId, context, screening }: Submission, decided: Decided): Promise<Logged> {
    const {
      evaluated,
      readings,
      ruleset,
      version,
      verdict,
      matched,
      hits,
      heldByBreaker,
      steps,
      loop,
      actions,
      unloggedAssessments,
    } = decided;
    // What was refused is gone, so there is nothing to come back to.
    const incomplete = screening ? [] : decided.incomplete;
    if (evaluated) await this.outlines.ensure(forumId, evaluated.eventPlan);
    return {
      verdict,
      matched,
      hits,
      heldByBreaker,
      context: loggableContext(context, unloggedAssessments),
      steps,
      loop,
      actions,
      incomplete,
      retryAt: incomplete.length > 0 ? nextAttempt(decided.retryInMs, 0) : null,
      rulesetVersion: version,
      outlineId: evaluated?.eventPlan.outlineId ?? null,
      trace: evaluated?.trace ?? '',
      assessments: readings.records
        .filter(({ name }) => !unloggedAssessments.includes(name))
        .map((record) => loggable(record, ruleset)),
    };
  }
}

/** Counts and lists stay, for backtests. Texts are personal and seldom change, so those are read from their services. */
function loggableContext(context: Submission['context'], unlogged: readonly string[]): Submission['context'] {
  return Object.fromEntries(
    Object.entries(context).map(([contentType, { id, report = {} }]) => {
      const kept = Object.entries(report).filter(
        ([, value]) => typeof value !== 'string' && !unlogged.includes(contentType),
      );
      return [contentType, kept.length > 0 ? { id, report: Object.fromEntries(kept) } : { id }];
    }),
  );
}

function loggable(record: AssessmentRecord, { catalogue }: CompiledRuleset): AssessmentRecord {
  const values: Measurements = {};
  for (const [own, measurement] of Object.entries(record.values)) {
    const { value } = measurement;
    if (catalogue.isSecret(`${record.name}:${own}`)) continue;
    setOwn(
      values,
      own,
      typeof value === 'string' ? { ...measurement, value: excerpt(value, MAX_LOGGED_TEXT) } : measurement,
    );
  }
  return { ...record, values };
}
