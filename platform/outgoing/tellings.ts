import { isDeepStrictEqual } from 'node:util';
import { endpointIn } from '../../rules/vocabulary';
import { forumKey, groupBy } from '../collections';
import type { ActionDeclaration } from '../content/action';
import { type Effect, isActive, targetKey } from '../content/effect.entity';
import { DeliveryCause, newOutgoing, type Outgoing, THE_FORUM } from './outgoing';

/** A delivery with the effect that it tells of. */
export interface Telling {
  effect: Effect;
  delivery: Outgoing;
}

/** Works out, with no I/O, what a forum must do to follow changes to effects. It is told results, never causes to weigh. */
export class Teller {
  constructor(private readonly contentType: { name: string; actions: readonly ActionDeclaration[] }) {}

  /** Each is told even if Beadle sees no change, since people may have changed the forum meanwhile. */
  ofFresh(fresh: readonly Effect[], known: readonly Effect[]): Telling[] {
    const inForce = this.byMatter(known.filter(isActive));
    return fresh.map((effect) => {
      const twins = (inForce.get(this.keyOf(effect)) ?? []).filter(({ action }) => action === effect.action);
      const { expiresAt } = longestOf([effect, ...twins]);
      const cause = effect.actor ? DeliveryCause.MODERATOR : DeliveryCause.RULE;
      return this.tell(effect, { cause, actor: effect.actor, expiresAt: expiresAt?.toISOString() ?? null });
    });
  }

  /** Both lists hold the effects in force, oldest first. */
  ofChanges(
    before: readonly Effect[],
    after: readonly Effect[],
    why: Pick<Outgoing, 'cause'> & Partial<Outgoing>,
  ): Telling[] {
    const [were, are] = [this.byMatter(before), this.byMatter(after)];
    return [...new Set([...were.keys(), ...are.keys()])].flatMap((key) => {
      const [was, is] = [were.get(key), are.get(key)].map((effects) => effects && rulingOf(effects));
      if (!is) return was ? this.reverse(was, why) : [];
      if (was?.action !== is.action) return this.tell(is, { ...why, reversal: !!was });
      const isSameEnd = was.expiresAt?.getTime() === is.expiresAt?.getTime();
      if (this.isState(is)) return isSameEnd ? [] : this.tell(is, why);
      // A warning that has become milder is taken back and given anew.
      return isDeepStrictEqual(was.settings, is.settings)
        ? []
        : [...this.reverse(was, why), this.tell(is, why)];
    });
  }

  private reverse(effect: Effect, why: Pick<Outgoing, 'cause'>): Telling[] {
    const undoName = `undo${effect.action.replace(/^./, (letter) => letter.toUpperCase())}`;
    const { reversedBy: action = undoName } = this.declared(effect) ?? {};
    return action === null ? [] : [this.tell(effect, { ...why, action, reversal: true, expiresAt: null })];
  }

  private tell(effect: Effect, more: Pick<Outgoing, 'cause'> & Partial<Outgoing>): Telling {
    const { forumId, targetId, action, settings, conditionals, inspectionId, boardId } = effect;
    const spec = this.declared(effect);
    const wasSaved = !effect.fingerprint;
    const delivery = newOutgoing({
      ...{ forumId, targetId, action, settings, conditionals, inspectionId, boardId },
      targetType: this.contentType.name,
      endpoint: (spec && endpointIn(spec, settings)) ?? THE_FORUM,
      matter: this.matterOf(effect),
      expiresAt: effect.expiresAt?.toISOString() ?? null,
      subjectType: wasSaved ? effect.subjectType : null,
      subjectId: wasSaved ? effect.subjectId : null,
      ...more,
    });
    return { effect, delivery };
  }

  /** Notes and members' reports are kept as effects too, and are nothing for the forum to do. */
  private byMatter(effects: readonly Effect[]): Map<string, Effect[]> {
    return groupBy(
      effects.filter((effect) => this.declared(effect)),
      (effect) => this.keyOf(effect),
    );
  }

  private keyOf(effect: Effect): string {
    return forumKey(targetKey(effect), JSON.stringify(this.matterOf(effect)));
  }

  private matterOf(effect: Effect): string {
    const { matter = effect.action, distinctBy } = this.declared(effect) ?? {};
    if (!this.isState(effect)) return `${matter} ${effect.id}`;
    return distinctBy ? `${matter} ${effect.settings[distinctBy]}` : matter;
  }

  private isState(effect: Effect): boolean {
    const { lasting, undoes, single } = this.declared(effect) ?? {};
    return !!(lasting || undoes || single);
  }

  private declared({ action }: Effect): ActionDeclaration | undefined {
    return this.contentType.actions.find(({ name }) => name === action);
  }
}

/** Of opposites, such as `lock` and `unlock`, the newest decides. */
function rulingOf(effects: readonly Effect[]): Effect {
  return longestOf(effects.filter(({ action }) => action === effects.at(-1)?.action));
}

function longestOf(effects: readonly Effect[]): Effect {
  const endOf = ({ expiresAt }: Effect) => expiresAt?.getTime() ?? Infinity;
  return effects.reduce((longest, next) => (endOf(next) > endOf(longest) ? next : longest));
}
