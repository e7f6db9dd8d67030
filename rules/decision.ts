import { durationSeconds } from './duration';
import type { Action, Conditional } from './ruleset';
import {
  type ActionSettings,
  type SettingSpec,
  type SettingValue,
  type Verdict,
  VERDICTS,
} from './vocabulary';

export interface IntendedAction extends Action {
  /** The names of the conditionals that asked for it. */
  conditionals: string[];
}

/** The actions of the live conditionals among those that matched: in order, each once. */
export function intendedActions(matching: readonly Conditional[]): IntendedAction[] {
  const actions = new Map<string, IntendedAction>();
  for (const conditional of matching.filter(({ mode }) => mode === 'live')) {
    for (const action of conditional.actions) {
      const earlier = actions.get(action.name);
      actions.set(action.name, {
        ...action,
        settings: earlier ? strictest(earlier, action) : action.settings,
        conditionals: [...new Set(earlier?.conditionals).add(conditional.name)],
      });
    }
  }
  return [...actions.values()];
}

export function verdictOf(actions: readonly Action[]): Verdict {
  return VERDICTS.findLast((verdict) => actions.some(({ spec }) => spec.verdict === verdict)) ?? 'ALLOW';
}

/** When two conditionals ask for one action, the milder must not weaken the other. */
function strictest(earlier: Action, later: Action): ActionSettings {
  return Object.fromEntries(
    earlier.spec.settings.map((spec) => {
      const [first = null, second = null] = [earlier.settings[spec.name], later.settings[spec.name]];
      return [spec.name, weight(spec, second) > weight(spec, first) ? second : first];
    }),
  );
}

function weight(spec: SettingSpec, value: SettingValue): number {
  if (value === null) return -1;
  if (spec.type === 'DURATION') return durationSeconds(String(value)) ?? 0;
  return spec.type === 'INTEGER' ? Number(value) : 0;
}
