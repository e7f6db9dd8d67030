import type { Submission } from '../../../platform/content/submission';
import { intendedActions, verdictOf } from '../../../rules/decision';
import { type Slot, TRUE } from '../../../rules/plan';
import type { Action } from '../../../rules/ruleset';
import { type Step, stepsFor } from '../../../rules/steps';
import { encodeOutcomes } from '../../../rules/trace';
import type { Verdict } from '../../../rules/vocabulary';
import { Readings } from '../assessments/readings';
import type { CompiledRuleset, EventPlan } from '../rulesets/compiled-ruleset';
import { type ActionRecord, isOverruled, recordOf } from './action-records';
import { findLoop, recordOfStep, type StepRecord } from './chains';
import { isMonitored, measureUntilDecided } from './evaluation';
import { markMatches, messagesFor, withMessages } from './messages';

export interface Judgement {
  verdict: Verdict;
  /** Null if the board or the author's groups are not monitored. */
  evaluated: { eventPlan: EventPlan; trace: string } | null;
  matched: string[];
  steps: StepRecord[];
  /** The conditionals that were stopped from setting each other off again. */
  loop: string[];
  actions: ActionRecord[];
  /** For the author of what is refused. */
  messages: string[];
  readings: Readings;
}

interface Options {
  withBuiltIns?: boolean;
  /** Slots that the caller will load besides. */
  extra?: readonly Slot[];
  /** The keys of the criteria that the entity holds. It is asked only if any criterion runs. */
  held?: () => Promise<ReadonlySet<string>>;
}

/** Reaches a verdict, and changes nothing. */
export async function judge(
  ruleset: CompiledRuleset,
  submission: Submission,
  { withBuiltIns, extra, held }: Options,
): Promise<Judgement> {
  const eventPlan = ruleset.planFor(submission.contentType, submission.event, { withBuiltIns });
  const { plan, possible } = eventPlan;
  const readings = new Readings(
    ruleset,
    submission,
    extra ? [...possible, ...ruleset.withNeeds(extra)] : possible,
  );
  if (!(await isMonitored(submission, ruleset, readings))) {
    return {
      verdict: 'ALLOW',
      evaluated: null,
      matched: [],
      steps: [],
      loop: [],
      actions: [],
      messages: [],
      readings,
    };
  }

  const hasCriteria = plan.conditionals.some(({ criterion }) => criterion);
  const [values, holding] = await Promise.all([
    measureUntilDecided(plan, readings),
    hasCriteria ? held?.() : undefined,
  ]);
  const results = plan.results(values);
  const matching = results.filter(([, outcome]) => outcome === TRUE).map(([conditional]) => conditional);
  for (const conditional of matching) markMatches(conditional, submission, readings);

  const called = await Promise.all(
    stepsFor(results, holding ?? new Set(), ruleset.conditionals).map((step) =>
      prepared(step, ruleset, readings),
    ),
  );
  const needed = called.filter(({ kind, actions }) => kind !== 'KEEP' || actions.length > 0);
  const { stopped, loop } = findLoop(needed, submission);
  const steps = needed.filter((step) => !stopped.includes(step));

  const intended = intendedActions(steps);
  const standing = intended.filter((action) => !isOverruled(action, submission));
  const verdict = verdictOf(standing);
  const messages = standing
    .filter(({ spec }) => spec.verdict === 'BLOCK')
    .flatMap((action) => action.messages);
  const loopNote = `Stopped, because these keep setting each other off: ${loop.join('; ')}.`;
  return {
    verdict,
    evaluated: { eventPlan, trace: encodeOutcomes(plan.outcomes(values)) },
    matched: matching.map(({ name }) => name),
    steps: steps.map(recordOfStep),
    loop,
    actions: [
      ...intended.map((action) => recordOf(action, submission, verdict)),
      ...intendedActions(stopped).map((action) => recordOf(action, submission, verdict, loopNote)),
    ],
    messages: messagesFor(verdict, messages),
    readings,
  };
}

/** Fills in its messages. A criterion that is only kept repeats just what has since been taken away. */
async function prepared(step: Step, ruleset: CompiledRuleset, readings: Readings): Promise<Step> {
  async function isLacking({ spec, settings }: Action): Promise<boolean> {
    const slot = ruleset.slotNamed(spec.keeps ?? '');
    const list = slot && (await readings.load(slot)).value;
    return Array.isArray(list) && !list.includes(settings[spec.distinctBy ?? '']);
  }
  const actions = await Promise.all(
    step.actions.map(async (action) =>
      step.kind !== 'KEEP' || (await isLacking(action))
        ? [await withMessages(action, step.conditional, readings)]
        : [],
    ),
  );
  return { ...step, actions: actions.flat() };
}
