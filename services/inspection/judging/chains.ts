import type { Submission } from '../../../platform/content/submission';
import type { Step } from '../../../rules/steps';

/** How many inspections may follow from one event of the forum's, one after the other. */
const LONGEST_CHAIN = 10;

/** A step as the log keeps it. */
export interface StepRecord {
  kind: Step['kind'];
  conditional: string;
  /** For a criterion. */
  key?: string;
}

export function recordOfStep({ kind, conditional }: Step): StepRecord {
  return { kind, conditional: conditional.name, key: conditional.criterion?.key };
}

export const linkOf = (contentType: string, { kind, conditional }: StepRecord) =>
  `${kind}:${contentType} ${conditional}`;

/**
 * An action can raise an event on which conditionals act again. In one such chain no step is taken twice.
 * Returns the steps that would be, and the conditionals that make up the loop.
 */
export function findLoop(
  steps: readonly Step[],
  { cause, contentType }: Submission,
): { stopped: Step[]; loop: string[] } {
  const chain = cause?.chain ?? [];
  const firstTaken = (step: Step) =>
    chain.length >= LONGEST_CHAIN
      ? 0
      : chain.findIndex((links) => links.includes(linkOf(contentType, recordOfStep(step))));
  const stopped = steps.filter(
    (step) => step.actions.some(({ spec }) => spec.raises) && firstTaken(step) !== -1,
  );
  if (stopped.length === 0) return { stopped, loop: [] };

  const since = chain.slice(Math.min(...stopped.map(firstTaken))).flat();
  const names = [
    ...since.map((link) => link.slice(link.indexOf(' ') + 1)),
    ...stopped.map(({ conditional }) => conditional.name),
  ];
  return { stopped, loop: [...new Set(names)] };
}
