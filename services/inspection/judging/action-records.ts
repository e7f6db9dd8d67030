import { isDeepStrictEqual } from 'node:util';
import type { Actor } from '../../../platform/actor';
import { entityOf, type Submission } from '../../../platform/content/submission';
import { digestOf } from '../../../platform/digest';
import type { IntendedAction, Share } from '../../../rules/decision';
import { type ActionSettings, distinctionOf, type Verdict, withDefaults } from '../../../rules/vocabulary';
import type { Catalogue } from '../catalogue/catalogue';
import { ActionState, type ActionUndoing } from './judgement.types';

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
  /** Set if its conditionals did not all ask for the same. */
  shares?: Share[];
  /** Set if a person asked for it. */
  actor?: Actor;
  /** It only restores what a held criterion gave. */
  restores?: boolean;
  /** It was skipped as done already, and these conditionals became further causes of that effect. */
  joined?: { key: string; conditionals: string[] };
  undoings?: ActionUndoing[];
}

const whichOf = ({ name, distinction }: ActionRecord) =>
  distinction === undefined ? name : `${name} ${digestOf([distinction])}`;

/** A re-inspection or a completion shares its keys with the first inspection of the event, so it repeats no action. */
export function keyOf(
  { id, repeats, completes }: Pick<Submission, 'id' | 'repeats' | 'completes'>,
  record: ActionRecord,
): string {
  return record.joined?.key ?? `${repeats ?? completes?.id ?? id} ${whichOf(record)}`;
}

/** Stands for a text and an action on its context. Without the title, which a forum may fill in only as it saves. */
export function fingerprintOf({ content, contentType }: Submission, record: ActionRecord): string | null {
  return content && record.targetType !== contentType
    ? digestOf([content.content || content.title, whichOf(record)])
    : null;
}

export function standingCauses({ conditionals, joined, undoings = [] }: ActionRecord): string[] {
  return (joined?.conditionals ?? conditionals).filter(
    (name) => !undoings.some((undoing) => undoing.conditionals.includes(name)),
  );
}

/** A refusal cannot be undone, because the forum never saved the text. */
export function isUndoable(
  { state, targetType, joined }: ActionRecord,
  { screening, contentType }: Pick<Submission, 'screening' | 'contentType'>,
): boolean {
  const isCause = state === (joined ? ActionState.SKIPPED : ActionState.APPLIED);
  return isCause && !(screening && targetType === contentType);
}

/** What a moderator has asked for along with the event. */
export function ordersIn(submission: Submission, catalogue: Catalogue): ActionRecord[] {
  const { orders = [], contentType, actor } = submission;
  return orders.map(({ target, action, settings }) => {
    const spec = catalogue.contentType(target).actions.find(({ name }) => name === action);
    return {
      ...{ action, actor, conditionals: [], state: ActionState.PENDING, note: null },
      name: target === contentType ? action : `${target}:${action}`,
      distinction: 'ordered',
      targetType: target,
      targetId: entityOf(submission, target) ?? null,
      settings: spec ? withDefaults(spec, settings) : settings,
    };
  });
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
  const { name, spec, target, settings, conditionals, shares } = action;
  const note = stoppedBecause ?? reasonToSkip(action, submission, verdict) ?? null;
  // Refusing is all that can be done to what has not been saved, and the forum does that itself.
  const done = submission.screening && target === submission.contentType;
  return {
    name,
    action: spec.name,
    distinction: action.distinction ?? distinctionOf(spec, settings),
    sparing: action.sparing,
    shares: shares.some((share) => !isDeepStrictEqual(share.settings, settings)) ? shares : undefined,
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
