import type { Submission } from '../../../platform/content/submission';
import { withHold } from '../../../rules/breaker';
import { intendedActions, verdictOf } from '../../../rules/decision';
import { type Slot, TRUE } from '../../../rules/plan';
import type { Action } from '../../../rules/ruleset';
import { type Step, stepsFor } from '../../../rules/steps';
import { encodeOutcomes } from '../../../rules/trace';
import { isSevere, type Verdict } from '../../../rules/vocabulary';
import { type ReadingOptions, Readings } from '../assessments/readings';
import type { CompiledRuleset, EventPlan } from '../rulesets/compiled-ruleset';
import { type ActionRecord, isOverruled, recordOf } from './action-records';
import { findLoop, recordOfStep, type StepRecord } from './chains';
import { awaitedIn, isMonitored, measureUntilDecided } from './evaluation';
import { markMatches, messagesFor, withMessages } from './messages';

export interface Judgement {
  verdict: Verdict;
  /** Null if the board or the author's groups are not monitored. */
  evaluated: { eventPlan: EventPlan; trace: string } | null;
  matched: string[];
  /** Those that matched, apart from criteria that were held already. */
  hits: string[];
  /** The conditionals whose severe actions a breaker turned into a hold. */
  heldByBreaker: string[];
  steps: StepRecord[];
  /** The conditionals that were stopped from setting each other off again. */
  loop: string[];
  actions: ActionRecord[];
  /** For the author of what is refused. */
  messages: string[];
  /** The conditionals that an outside service has left unknown for now. */
  incomplete: string[];
  /** When asking again may help. */
  retryInMs: number;
  readings: Readings;
}

interface Options extends Pick<ReadingOptions, 'onSlow' | 'kept'> {
  withBuiltIns?: boolean;
  /** Slots that the caller will load besides. */
  extra?: readonly Slot[];
  /** The keys of the criteria that the entity holds. It is asked only if any criterion runs. */
  held?: () => Promise<ReadonlySet<string>>;
  /** Whether a breaker stops a step's severe actions. */
  breakerStops?: (step: Step) => Promise<boolean>;
}

const BREAKER_NOTE = "The conditional's breaker has tripped, so it holds for review instead.";

/** Reaches a verdict, and changes nothing. */
export async function judge(
  ruleset: CompiledRuleset,
  submission: Submission,
  { withBuiltIns, extra, held, breakerStops, onSlow, kept }: Options,
): Promise<Judgement> {
  const whole = ruleset.planFor(submission.contentType, submission.event, { withBuiltIns });
  const only = submission.completes?.conditionals;
  const eventPlan = only
    ? ruleset.planOf(whole.plan.conditionals.filter(({ name }) => only.includes(name)))
    : whole;
  const { plan, possible } = eventPlan;
  const readings = new Readings(
    ruleset,
    submission,
    extra ? [...possible, ...ruleset.withNeeds(extra)] : possible,
    { onSlow, kept },
  );
  if (!(await isMonitored(submission, ruleset, readings))) {
    return {
      verdict: 'ALLOW',
      evaluated: null,
      matched: [],
      hits: [],
      heldByBreaker: [],
      steps: [],
      loop: [],
      actions: [],
      messages: [],
      incomplete: [],
      retryInMs: 0,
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
  const going = needed.filter((step) => !stopped.includes(step));
  const tripped = (
    await Promise.all(going.map(async (step) => ((await breakerStops?.(step)) ? [step] : [])))
  ).flat();
  const contentType = ruleset.catalogue.contentType(submission.contentType);
  const steps = going.map((step) => (tripped.includes(step) ? withHold(step, contentType) : step));
  const onlyKept = (name: string) =>
    steps.some(({ kind, conditional }) => kind === 'KEEP' && conditional.name === name);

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
    hits: matching
      .filter(({ criterion }) => !criterion || !holding?.has(criterion.key))
      .map(({ name }) => name),
    heldByBreaker: tripped.map(({ conditional }) => conditional.name),
    steps: steps.map(recordOfStep),
    loop,
    actions: [
      ...intended.map((action) => ({
        ...recordOf(action, submission, verdict),
        restores: action.conditionals.every(onlyKept) || undefined,
      })),
      ...intendedActions(tripped)
        .filter(({ spec }) => isSevere(spec))
        .map((action) => recordOf(action, submission, verdict, BREAKER_NOTE)),
      ...intendedActions(stopped).map((action) => recordOf(action, submission, verdict, loopNote)),
    ],
    messages: messagesFor(verdict, messages),
    ...awaitedIn(results, readings),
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
