import { randomUUID } from 'node:crypto';
import { forumKey } from '../collections';
import { isTransient, messageOf } from '../errors';
import { type ActionDeclaration, inTime } from './action';
import { type Effect, expiryOf, isActive, targetKey } from './effect.entity';
import type { ActionRequest, ActionResult } from './protocol.types';
import { isLiftedBy, isSparedBy, liftingBy } from './undoing';
import { causeOf } from './withdrawal';

/** The say that a target has in an action on it. */
export interface Objections {
  /** Why the action must not be applied. Asked once for each, in order. */
  objection?(request: ActionRequest): string | undefined;
  /** What, besides effects, a lost criterion must leave standing. */
  outlasting?(request: ActionRequest): string | undefined;
}

/** For this long, text that was acted on when it was refused is not acted on again. */
export const REFUSAL_MEMORY_MS = 24 * 3_600_000;

/** After this long, a batch starts no further `perform`. */
const PERFORMING_MS = 1000;

const APPLIED: ActionResult = { state: 'APPLIED', note: null };
const skipped = (note: string): ActionResult => ({ state: 'SKIPPED', note });

/** Works out the effects that a run of requests adds and changes. Each request sees those before it. */
export class EffectBatch {
  readonly fresh: Effect[] = [];
  readonly changed = new Set<Effect>();
  private performUntil?: number;

  constructor(
    /** By `forumKey` of their key. */
    private readonly byKey: Map<string, Effect>,
    /** By `forumKey` of their target: those that can bear on the requests. */
    private readonly byTarget: Map<string, Effect[]>,
    private readonly target: Objections,
  ) {}

  async apply(request: ActionRequest, action: ActionDeclaration): Promise<ActionResult> {
    const key = forumKey(request.forumId, request.key);

    const earlier = this.byKey.get(key);
    if (earlier?.inspectionId === request.inspectionId) return APPLIED;

    const known = this.byTarget.get(targetKey(request)) ?? [];
    const alike = known.filter((each) => isSameAction(each, request, action));
    if (wasUndone(request, alike)) return skipped('A moderator has undone this.');
    if (earlier) return this.join(earlier, request, 'An earlier inspection of the same event did this.');
    if (known.some((each) => wasRefused(each, request)))
      return skipped('It was done when the same text was refused.');
    const objection = this.target.objection?.(request);
    if (objection) return skipped(objection);
    const open = alike.find(isActive);
    if (action.single && open) return this.join(open, request, action.single);

    const lifting = liftingBy(request, action, new Date());
    const ending = lifting ? known.filter((each) => isActive(each) && isLiftedBy(lifting, each)) : [];
    const standing = this.standing(request, ending);
    if (standing) {
      if (!request.sparing) return skipped(`It would end ${standing}, which outranks a rule.`);
      for (const own of ending.filter((each) => !isSparedBy(request, each))) this.lift(own, new Date(), null);
      return skipped(`What this criterion gave has ended, but ${standing} stands.`);
    }

    const setback = action.perform && (await this.perform(request, action));
    if (setback) return setback;
    const effect = effectOf(request);
    for (const ended of ending) this.lift(ended, effect.createdAt, effect.id);
    this.fresh.push(effect);
    this.byKey.set(key, effect);
    this.byTarget.set(targetKey(request), [...known, effect]);
    return APPLIED;
  }

  /** A plugin that fails or is slow must not take the rest of the batch with it, or keep the next one waiting. */
  private async perform(
    request: ActionRequest,
    action: ActionDeclaration,
  ): Promise<ActionResult | undefined> {
    this.performUntil ??= performance.now() + PERFORMING_MS;
    if (performance.now() > this.performUntil)
      return { state: 'POSTPONED', note: "Plugins' actions are slow just now." };
    try {
      await inTime(action.perform?.(request));
      return undefined;
    } catch (error) {
      if (isTransient(error))
        return { state: 'POSTPONED', note: `The action "${action.name}" has met an outage.` };
      return { state: 'THREW', note: `The action "${action.name}" failed: ${messageOf(error)}` };
    }
  }

  /** The request's conditionals become further causes, so that undoing the first cause leaves the effect. */
  private join(effect: Effect, { conditionals, inspectionId }: ActionRequest, note: string): ActionResult {
    const known = [...effect.conditionals, ...effect.undoings.flatMap((each) => each.conditionals)];
    const added = isActive(effect) ? conditionals.filter((name) => !known.includes(name)) : [];
    if (added.length > 0) {
      effect.conditionals = [...effect.conditionals, ...added];
      effect.shares = [
        ...(effect.shares ?? []),
        ...added.map((conditional) => ({ conditional, settings: effect.settings, inspectionId })),
      ];
      this.changed.add(effect);
    }
    // Read back, so that a repeat of the request hears the same.
    const own = (effect.shares ?? [])
      .filter((share) => share.inspectionId === inspectionId)
      .map(({ conditional }) => conditional);
    return { ...skipped(note), joined: own.length > 0 ? { key: effect.key, conditionals: own } : undefined };
  }

  /** What the request must not end, if anything. */
  private standing(request: ActionRequest, ending: readonly Effect[]): string | undefined {
    const spared = ending.find((each) => isSparedBy(request, each));
    if (spared) return `the ${spared.action} by ${causeOf(spared)}`;
    return request.sparing ? this.target.outlasting?.(request) : undefined;
  }

  private lift(effect: Effect, liftedAt: Date, liftedBy: string | null): void {
    this.changed.add(Object.assign(effect, { liftedAt, liftedBy }));
  }
}

function isSameAction(
  effect: Effect,
  { action, settings }: ActionRequest,
  { distinctBy = '' }: ActionDeclaration,
) {
  return effect.action === action && effect.settings[distinctBy] === settings[distinctBy];
}

/** Automation does not redo what a person undid, unless the content changes. */
function wasUndone(request: ActionRequest, alike: readonly Effect[]): boolean {
  const { unlessUndoneSince: since, conditionals, subjectType, subjectId } = request;
  const undone = alike
    .filter((each) => each.subjectType === subjectType && each.subjectId === subjectId)
    .filter((each) => typeof since === 'number' && each.subjectRevision >= since)
    .flatMap(({ undoings }) => undoings.flatMap((each) => each.conditionals));
  return conditionals.length > 0 && conditionals.every((name) => undone.includes(name));
}

function wasRefused({ fingerprint, createdAt }: Effect, request: ActionRequest): boolean {
  return (
    !!fingerprint &&
    fingerprint === request.fingerprint &&
    Date.now() - createdAt.getTime() < REFUSAL_MEMORY_MS
  );
}

function effectOf(request: ActionRequest): Effect {
  const createdAt = new Date();
  return {
    ...request,
    id: randomUUID(),
    fingerprint: request.refusal ? request.fingerprint : null,
    actor: request.actor ?? null,
    shares: request.shares ?? null,
    createdAt,
    expiresAt: expiryOf({ ...request, createdAt }),
    liftedAt: null,
    liftedBy: null,
    undoings: [],
  } satisfies Omit<Effect, 'position'> as unknown as Effect;
}
