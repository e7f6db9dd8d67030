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
  const steps = outcomes.flatMap(([conditional, outcome]): Step | [] => {
    const { criterion, actions, mode } = conditional;
    if (mode !== 'live') return [];
    if (!criterion)
      return outcome === TRUE && actions.length > 0 ? { conditional, kind: 'MATCH', actions } : [];
    if (!held.has(criterion.key)) return outcome === TRUE ? { conditional, kind: 'GAIN', actions } : [];
    if (outcome === FALSE) return { conditional, kind: 'LOSS', actions: criterion.onLoss };
    return outcome === TRUE
      ? { conditional, kind: 'KEEP', actions: actions.filter(({ spec }) => spec.keeps) }
      : [];
  });
  const losses = steps.filter(({ kind }) => kind === 'LOSS');
  if (losses.length === 0) return steps;

  const kindOf = (conditional: Conditional) => steps.find((step) => step.conditional === conditional)?.kind;
  const stillGranted = new Set(
    allConditionals
      .filter(
        (each) =>
          kindOf(each) === 'GAIN' ||
          (each.criterion && held.has(each.criterion.key) && kindOf(each) !== 'LOSS'),
      )
      .flatMap(({ actions }) => actions.map((action) => identityOf(action))),
  );
  const takesFromAnother = (action: Action) =>
    !!action.spec.undoes && stillGranted.has(identityOf(action, action.spec.undoes));
  return [
    ...losses.map((loss) => ({
      ...loss,
      actions: loss.actions.filter((action) => !takesFromAnother(action)),
    })),
    ...steps.filter(({ kind }) => kind !== 'LOSS'),
  ];
}
