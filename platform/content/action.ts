import type { ActionSpec, SettingSpec } from '../../rules/vocabulary';
import { within } from '../async/within';
import { PLUGIN_TIMEOUT_MS } from '../limits';
import type { Effect } from './effect.entity';
import type { ActionRequest } from './protocol.types';

/** An action takes effect by being recorded, and state is derived from the records. Most need no function. */
export interface ActionDeclaration extends ActionSpec {
  /**
   * Whatever else it does. It runs before the effect is recorded, so after a crash it can run again
   * with the same `key`. If it throws, it is retried, and in the end the action fails.
   */
  perform?(request: ActionRequest): void | Promise<void>;
  /** Takes back what `perform` did, when a person undoes the action. It too can run again after a crash. */
  revert?(effect: Effect): void | Promise<void>;
  /** A target has one in force at a time. This is the note on a further one, which only becomes another cause of it. */
  single?: string;
  /** What its deliveries are about, if an opposite action's are about the same. By default, its name. */
  matter?: string;
  /** The action that the forum is sent when this one ends. By default `undo` and its name; null for none. */
  reversedBy?: string | null;
}

/** The setting that makes an action a timed one. */
export function expiresAfter(byDefault: string): SettingSpec {
  return {
    name: 'expires',
    type: 'DURATION',
    default: byDefault,
    description: 'How long it lasts, or "never".',
  };
}

/** A plugin's `perform` or `revert` runs with its target locked. One that never returned would stop every action. */
export function inTime(work: void | Promise<void>): Promise<void> | undefined {
  if (work === undefined) return undefined;
  return within(PLUGIN_TIMEOUT_MS, Promise.resolve(work), () => {
    throw new Error('The plugin did not answer in time.');
  });
}
