import { entityOf, type Submission } from '../../../platform/content/submission';
import type { IntendedAction } from '../../../rules/decision';
import type { ActionSettings, Verdict } from '../../../rules/vocabulary';
import { ActionState } from './judgement.types';

/** An action as the log keeps it. */
export interface ActionRecord {
  name: string;
  /** The name that its service knows it by. */
  action: string;
  /** What tells it from others of that name, such as the group. */
  distinction?: string;
  sparing?: string[];
  targetType: string;
  targetId: string | null;
  settings: ActionSettings;
  conditionals: string[];
  state: ActionState;
  note: string | null;
}

export const isPending = ({ state }: ActionRecord) => state === ActionState.PENDING;

/** An approval undoes what the text called for. A conditional on the approval itself may act, but not hide it again. */
export function isOverruled({ spec }: IntendedAction, { approved, event }: Submission): boolean {
  return approved && (event === 'insert' || event === 'update' || spec.verdict !== undefined);
}

export function recordOf(
  action: IntendedAction,
  submission: Submission,
  verdict: Verdict,
  stoppedBecause?: string,
): ActionRecord {
  const { name, spec, target, settings, conditionals } = action;
  const note = stoppedBecause ?? reasonToSkip(action, submission, verdict) ?? null;
  // Refusing is all that can be done to what has not been saved, and the forum does that itself.
  const done = submission.screening && target === submission.contentType;
  return {
    name,
    action: spec.name,
    distinction: action.distinction ?? (spec.distinctBy && String(settings[spec.distinctBy])),
    sparing: action.sparing,
    targetType: target,
    targetId: entityOf(submission, target) ?? null,
    settings,
    conditionals,
    state: note ? ActionState.SKIPPED : done ? ActionState.APPLIED : ActionState.PENDING,
    note,
  };
}

function reasonToSkip(action: IntendedAction, submission: Submission, verdict: Verdict): string | undefined {
  const { spec, target } = action;
  const { contentType, hidden, screening, content, previous } = submission;
  if (isOverruled(action, submission)) return `A moderator has approved the ${contentType}.`;
  if (spec.onlyIfAllowed && (verdict !== 'ALLOW' || hidden))
    return `The ${contentType} is refused, held or removed.`;
  if (screening && target === contentType && spec.verdict !== 'BLOCK')
    return `The ${contentType} was not saved.`;
  const isSavedText = !!previous && previous.title === content?.title && previous.content === content.content;
  if (screening && target !== contentType && isSavedText)
    return 'The same text was judged when it was submitted.';
  return entityOf(submission, target) === undefined
    ? `The forum did not say which ${target} this belongs to.`
    : undefined;
}
