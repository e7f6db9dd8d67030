import { entityOf, type Submission } from '../../../platform/content/submission';
import { type IntendedAction, intendedActions, verdictOf } from '../../../rules/decision';
import type { Plan, Slot, Values } from '../../../rules/plan';
import type { RulesetSettings } from '../../../rules/ruleset';
import { encodeOutcomes } from '../../../rules/trace';
import { type ActionSettings, findAttribute, type Verdict } from '../../../rules/vocabulary';
import { Readings } from '../assessments/readings';
import type { Catalogue } from '../catalogue/catalogue';
import type { CompiledRuleset, EventPlan } from '../rulesets/compiled-ruleset';
import { ActionState } from './judgement.types';

/** An action as the log keeps it. */
export interface ActionRecord {
  name: string;
  /** The name that its service knows it by. */
  action: string;
  targetType: string;
  targetId: string | null;
  settings: ActionSettings;
  conditionals: string[];
  state: ActionState;
  note: string | null;
}

export interface Judgement {
  verdict: Verdict;
  /** Null if the board or the author's groups are not monitored. */
  evaluated: { eventPlan: EventPlan; trace: string } | null;
  matched: string[];
  actions: ActionRecord[];
  readings: Readings;
}

/** Reaches a verdict, and changes nothing. `extra` are slots that the caller will load besides. */
export async function judge(
  catalogue: Catalogue,
  ruleset: CompiledRuleset,
  submission: Submission,
  { withBuiltIns, extra = [] }: { withBuiltIns: boolean; extra?: readonly Slot[] },
): Promise<Judgement> {
  const { settings } = ruleset;
  const eventPlan = ruleset.planFor(submission.contentType, submission.event, { withBuiltIns });
  const { plan } = eventPlan;
  const groups = groupsSlot(catalogue, settings);
  const readings = new Readings(catalogue, { submission, settings }, [...plan.slots, ...groups, ...extra]);
  if (!(await isMonitored(submission, settings, groups, readings))) {
    return { verdict: 'ALLOW', evaluated: null, matched: [], actions: [], readings };
  }

  const values = await measureUntilDecided(plan, readings);
  const matching = plan.matching(values);
  const intended = intendedActions(matching);
  const verdict = verdictOf(intended.filter((action) => !isOverruled(action, submission)));
  return {
    verdict,
    evaluated: { eventPlan, trace: encodeOutcomes(plan.outcomes(values)) },
    matched: matching.map(({ name }) => name),
    actions: intended.map((action) => recordOf(action, submission, verdict)),
    readings,
  };
}

async function measureUntilDecided(plan: Plan, readings: Readings): Promise<Values> {
  for (;;) {
    const values = plan.slots.map((slot) => readings.get(slot)?.value);
    const wanted = plan.wanted(values);
    if (wanted.length === 0) return values;
    await Promise.all(wanted.map((slot) => readings.load(slot)));
  }
}

function groupsSlot(catalogue: Catalogue, { monitoredGroups }: RulesetSettings): Slot[] {
  const attribute = monitoredGroups && findAttribute(catalogue, 'user:groups');
  return attribute ? [{ attribute, change: false }] : [];
}

/** What the forum has not said is taken to be monitored: inspecting too much is the smaller harm. */
async function isMonitored(
  { boardId }: Submission,
  settings: RulesetSettings,
  [slot]: Slot[],
  readings: Readings,
) {
  if (boardId !== null && settings.monitoredBoards?.includes(boardId) === false) return false;
  const groups = slot && (await readings.load(slot)).value;
  return !Array.isArray(groups) || !!settings.monitoredGroups?.some((group) => groups.includes(group));
}

/** An approval undoes what the text called for. A conditional on the approval itself may act, but not hide it again. */
function isOverruled({ spec }: IntendedAction, { approved, event }: Submission): boolean {
  return approved && (event === 'insert' || event === 'update' || spec.verdict !== undefined);
}

function recordOf(action: IntendedAction, submission: Submission, verdict: Verdict): ActionRecord {
  const { name, spec, target, settings, conditionals } = action;
  const targetId = entityOf(submission, target) ?? null;
  let note: string | null = null;
  if (isOverruled(action, submission)) note = `A moderator has approved the ${submission.contentType}.`;
  else if (spec.onlyIfAllowed && (verdict !== 'ALLOW' || submission.hidden))
    note = `The ${submission.contentType} is held or removed.`;
  else if (targetId === null) note = `The forum did not say which ${target} this belongs to.`;
  const state = note ? ActionState.SKIPPED : ActionState.PENDING;
  return { name, action: spec.name, targetType: target, targetId, settings, conditionals, state, note };
}
