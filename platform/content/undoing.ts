import type { ActionDeclaration } from './action';
import type { Effect } from './effect.entity';
import type { ActionRequest } from './protocol.types';

/** Ends the effects of one action on one target that are older than a moment. */
export interface Lifting {
  forumId: string;
  targetId: string;
  action: string;
  /** Only those that have these settings. */
  settings: Record<string, unknown>;
  before: Date;
}

/** What an action ends, if it undoes another. */
export function liftingBy(
  { forumId, targetId, settings }: Pick<Effect, 'forumId' | 'targetId' | 'settings'>,
  { undoes, distinctBy }: Partial<ActionDeclaration>,
  before: Date,
): Lifting | undefined {
  if (!undoes) return undefined;
  return {
    forumId,
    targetId,
    action: undoes,
    settings: distinctBy ? { [distinctBy]: settings[distinctBy] } : {},
    before,
  };
}

export function isLiftedBy({ forumId, targetId, action, settings }: Lifting, effect: Effect): boolean {
  return (
    effect.forumId === forumId &&
    effect.targetId === targetId &&
    effect.action === action &&
    Object.entries(settings).every(([name, value]) => effect.settings[name] === value)
  );
}

/**
 * No rule ends what a person did. A criterion that is lost takes back what it gave,
 * but not what a post or another conditional led to.
 */
export function isSparedBy({ sparing, subjectType, actor }: ActionRequest, effect: Effect): boolean {
  if (effect.actor) return !actor;
  return (
    !!sparing &&
    (effect.subjectType !== subjectType || effect.conditionals.every((name) => sparing.includes(name)))
  );
}
