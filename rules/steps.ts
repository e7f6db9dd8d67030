import { identityOf } from './decision';
import { FALSE, type Outcome, TRUE } from './plan';
import type { Action, Conditional } from './ruleset';

/** One conditional coming into play. KEEP is a criterion that is held and still met. */
export interface Step {
  conditional: Conditional;
  kind: 'MATCH' | 'GAIN' | 'LOSS' | 'KEEP';
  actions: readonly Action[];
}

/**
 * What follows from the conditionals' outcomes, given the keys of the criteria held so far.
 * Losses come first, so that a gain has the last word. Unknown changes nothing.
 */
export function stepsFor(
  outcomes: readonly (readonly [Conditional, Outcome])[],
  held: ReadonlySet<string>,
  allConditionals: readonly Conditional[],
): Step[] {
  const steps = outcomes.flatMap(([conditional, outcome]) => stepFor(conditional, outcome, held) ?? []);
  if (!steps.some(({ kind }) => kind === 'LOSS' || kind === 'KEEP')) return steps;

  const kindOf = new Map(steps.map(({ conditional, kind }) => [conditional, kind]));
  const heldAfter = allConditionals.filter(
    (each) =>
      kindOf.get(each) === 'GAIN' ||
      (each.criterion && held.has(each.criterion.key) && kindOf.get(each) !== 'LOSS'),
  );
  const lasting = new Set(
    heldAfter.flatMap(({ actions }) => actions.filter(neverEnds).map((action) => identityOf(action))),
  );
  const respectsOthers = (action: Action) =>
    !action.spec.undoes || !lasting.has(identityOf(action, action.spec.undoes));

  function takingBack(action: Action, { actions: gains }: Conditional): Action {
    const { undoes } = action.spec;
    const gaveIt = undoes && gains.some((gain) => identityOf(gain) === identityOf(action, undoes));
    if (!gaveIt) return action;
    const spared = allConditionals.filter((each) => !each.criterion || heldAfter.includes(each));
    return { ...action, sparing: spared.map(({ name }) => name) };
  }

  const losses = steps
    .filter(({ kind }) => kind === 'LOSS')
    .map((loss) => ({
      ...loss,
      actions: loss.actions.filter(respectsOthers).map((action) => takingBack(action, loss.conditional)),
    }));
  const others = steps
    .filter(({ kind }) => kind !== 'LOSS')
    .map((step) => (step.kind === 'KEEP' ? { ...step, actions: step.actions.filter(respectsOthers) } : step));
  return [...losses, ...others];
}

const neverEnds = ({ settings }: Action) => (settings.expires ?? 'never') === 'never';

function stepFor(conditional: Conditional, outcome: Outcome, held: ReadonlySet<string>): Step | undefined {
  const { criterion, actions, mode } = conditional;
  if (mode !== 'live') return undefined;
  const isHeld = criterion && held.has(criterion.key);
  if (isHeld && outcome === FALSE) return { conditional, kind: 'LOSS', actions: criterion.onLoss };
  if (outcome !== TRUE) return undefined;
  if (isHeld) return { conditional, kind: 'KEEP', actions: actions.filter(({ spec }) => spec.keeps) };
  if (criterion) return { conditional, kind: 'GAIN', actions };
  return actions.length > 0 ? { conditional, kind: 'MATCH', actions } : undefined;
}
