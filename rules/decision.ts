import { durationSeconds } from './duration';
import type { Action, Conditional } from './ruleset';
import {
  type ActionSettings,
  type ActionSpec,
  distinctionOf,
  type SettingSpec,
  type SettingValue,
  type Verdict,
  VERDICTS,
} from './vocabulary';

/** What one conditional asked for, of an action that several did. */
export interface Share {
  conditional: string;
  settings: ActionSettings;
}

export interface IntendedAction extends Action {
  shares: Share[];
  /** The names of the conditionals that asked for it. */
  conditionals: string[];
  /** The `message` of each of them that gave one. */
  messages: string[];
}

/** What makes two actions one. */
export function identityOf({ target, spec, settings }: Action, name = spec.name): string {
  return [target, name, distinctionOf(spec, settings)].join(' ').trimEnd();
}

/** The actions that conditionals ask for: in order, each once. */
export function intendedActions(
  steps: readonly { conditional: Conditional; actions: readonly Action[] }[],
): IntendedAction[] {
  const intended = new Map<string, IntendedAction>();
  for (const { conditional, actions } of steps) {
    for (const action of actions) {
      const earlier = intended.get(identityOf(action));
      const { message } = action.settings;
      const shares = [
        ...(earlier?.shares ?? []),
        { conditional: conditional.name, settings: action.settings },
      ];
      intended.set(identityOf(action), {
        ...action,
        shares,
        settings: strictestOf(
          action.spec,
          shares.map(({ settings }) => settings),
        ),
        conditionals: [...new Set(earlier?.conditionals).add(conditional.name)],
        messages: [...new Set([...(earlier?.messages ?? []), ...(message ? [String(message)] : [])])],
      });
    }
  }
  return [...intended.values()];
}

export function verdictOf(actions: readonly Action[]): Verdict {
  return VERDICTS.findLast((verdict) => actions.some(({ spec }) => spec.verdict === verdict)) ?? 'ALLOW';
}

/** When two conditionals ask for one action, the milder must not weaken the other. */
export function strictestOf(action: ActionSpec, asked: readonly ActionSettings[]): ActionSettings {
  return Object.fromEntries(
    action.settings.map((spec) => [
      spec.name,
      asked
        .map((settings) => settings[spec.name] ?? null)
        .reduce((first, next) => (weight(spec, next) > weight(spec, first) ? next : first)),
    ]),
  );
}

function weight(spec: SettingSpec, value: SettingValue): number {
  if (value === null) return -1;
  if (spec.type === 'DURATION') return durationSeconds(String(value)) ?? 0;
  return spec.type === 'INTEGER' ? Number(value) : 0;
}
