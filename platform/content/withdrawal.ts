import { isDeepStrictEqual } from 'node:util';
import { strictestOf } from '../../rules/decision';
import type { ActionDeclaration } from './action';
import { type Effect, expiryOf, isActive } from './effect.entity';
import type { UndoRequest, UndoResult } from './protocol.types';
import { isLiftedBy, liftingBy } from './undoing';

/** Why what an effect brought about goes on without it, given the other effects in force on its target. */
export type OtherCause = (effect: Effect, others: readonly Effect[]) => UndoResult | undefined;

export function causeOf({ conditionals, actor }: Effect): string {
  return actor?.name ?? `"${conditionals.join('", "')}"`;
}

/** Works out, with no I/O, what taking back some causes does to the effects on their targets. */
export class Withdrawal {
  readonly changed = new Set<Effect>();
  /** Those that were in force, and no longer are. */
  readonly lifted: Effect[] = [];

  constructor(
    /** All that was ever done to the target of a request, oldest first. */
    private readonly historyOf: (request: UndoRequest) => readonly Effect[],
    private readonly declared: (action: string) => ActionDeclaration | undefined,
    private readonly otherCause?: OtherCause,
  ) {}

  /** Every cause goes before any result is read, so that none is said to stand that goes in the same batch. */
  run(requests: readonly UndoRequest[]): UndoResult[] {
    return requests.map((request) => this.withdraw(request)).map((result) => result());
  }

  private withdraw(request: UndoRequest): () => UndoResult {
    const effect = this.historyOf(request).find(({ key }) => key === request.key);
    if (!effect) return () => ({ outcome: 'ALREADY_ENDED', note: 'It has been erased.' });

    // The same undo asks again after a crash, and must hear the same.
    const first = effect.undoings.find(
      ({ id, conditionals }) =>
        id === request.undoId && isDeepStrictEqual(conditionals, request.conditionals),
    );
    const { wasActive } = first ?? { wasActive: isActive(effect) };
    if (!first) {
      effect.undoings = [
        ...effect.undoings,
        { id: request.undoId, conditionals: request.conditionals, wasActive },
      ];
      this.changed.add(effect);
      const remaining = effect.conditionals.filter((name) => !request.conditionals.includes(name));
      if (remaining.length > 0) this.narrow(effect, remaining);
      else this.end(effect, this.historyOf(request));
    }
    return () =>
      wasActive
        ? this.resultOf(effect, request)
        : { outcome: 'ALREADY_ENDED', note: 'It had ended already.' };
  }

  /** What is left is what the other conditionals asked for, which may be milder. */
  private narrow(effect: Effect, remaining: string[]): void {
    const asked = remaining.map(
      (name) => effect.shares?.find(({ conditional }) => conditional === name)?.settings ?? effect.settings,
    );
    const spec = this.declared(effect.action);
    effect.conditionals = remaining;
    if (spec) effect.settings = strictestOf(spec, asked);
    effect.expiresAt = expiryOf(effect);
  }

  /** What it had ended comes back, unless something later would have ended that too. */
  private end(effect: Effect, history: readonly Effect[]): void {
    if (isActive(effect)) this.lifted.push(effect);
    Object.assign(effect, { liftedAt: effect.liftedAt ?? new Date(), liftedBy: null });

    for (const ended of history.filter(({ liftedBy }) => liftedBy === effect.id)) {
      const successor = history.slice(history.indexOf(effect) + 1).find((later) => {
        const lifting = liftingBy(later, this.declared(later.action) ?? {}, later.createdAt);
        return lifting && isLiftedBy(lifting, ended) && (isActive(later) || later.liftedBy);
      });
      Object.assign(ended, { liftedAt: successor?.createdAt ?? null, liftedBy: successor?.id ?? null });
      this.changed.add(ended);
    }
  }

  private resultOf(effect: Effect, request: UndoRequest): UndoResult {
    if (isActive(effect)) return { outcome: 'STANDS', note: `${causeOf(effect)} calls for it too.` };

    const spec = this.declared(effect.action);
    const others = this.historyOf(request).filter((other) => isActive(other) && !goesLater(other, request));
    const distinction = ({ settings }: Effect) => settings[spec?.distinctBy ?? ''];
    const twin =
      spec?.lasting &&
      others.find((other) => other.action === effect.action && distinction(other) === distinction(effect));
    const irreversible = spec?.perform && !spec.revert;
    const isMessage = spec?.reversedBy === null && !spec.lasting && !spec.undoes;
    return (
      this.otherCause?.(effect, others) ??
      (twin
        ? { outcome: 'STANDS', note: `The ${effect.action} by ${causeOf(twin)} stands.` }
        : {
            outcome: 'LIFTED',
            note: irreversible
              ? 'Its plugin cannot take back what it did outside Beadle.'
              : isMessage
                ? 'What has been sent cannot be called back.'
                : null,
          })
    );
  }
}

/** Whether a later page of the same undo takes it back. */
function goesLater({ conditionals, createdAt }: Effect, { scope }: UndoRequest): boolean {
  return (
    !!scope &&
    conditionals.length === 1 &&
    conditionals[0] === scope.conditional &&
    createdAt >= new Date(scope.since) &&
    createdAt < new Date(scope.until)
  );
}
