import { parse } from 'jsonc-parser';
import { splitAttribute, withoutArguments } from './attribute-names';
import { type Action, actionsIn, type Conditional, type Rule, rulesIn } from './ruleset';
import type { Step } from './steps';
import { outlineOf } from './trace';
import { type ContentTypeSpec, isSevere, withDefaults } from './vocabulary';

/** When a conditional's removals and bans turn into holds. */
export interface BreakerSettings {
  /** By default it watches only for a while after the conditional has changed. */
  watches: 'afterChange' | 'always' | 'never';
  /** Null is the default share, or twice the conditional's usual one if that is more. */
  share: number | null;
  /** How many events the share is taken over. It cannot trip before it has seen as many. */
  minimum: number;
}

export const DEFAULT_BREAKER: BreakerSettings = { watches: 'afterChange', share: null, minimum: 100 };
export const DEFAULT_SHARE = 0.3;
export const MINIMUM_RANGE = [5, 10_000] as const;

export const hasSevere = (actions: readonly Action[]) => actions.some(({ spec }) => isSevere(spec));

export function hasBreaker(conditional: Conditional): boolean {
  return (
    conditional.mode === 'live' &&
    conditional.breaker.watches !== 'never' &&
    hasSevere(actionsIn(conditional))
  );
}

/** The step with a hold in place of its severe actions, if its content type has one. */
export function withHold(step: Step, contentType: ContentTypeSpec): Step {
  const { name: target, actions, breakerAction } = contentType;
  const spec = actions.find(({ name, verdict }) =>
    breakerAction ? name === breakerAction.name : verdict === 'HOLD',
  );
  const hold = spec && {
    name: spec.name,
    target,
    spec,
    settings: withDefaults(spec, breakerAction?.settings),
    templates: {},
  };
  return {
    ...step,
    actions: [...step.actions.filter((action) => !isSevere(action.spec)), ...(hold ? [hold] : [])],
  };
}

/**
 * Gives, for each conditional of a ruleset, all that decides what it does, as JSON.
 * Its layout, its description and its examples are left out, and the settings that it reads are in.
 */
export function substanceIn(source: string): (conditional: Conditional) => unknown {
  type Written = Record<string, unknown> & { lists?: Record<string, unknown> };
  const settings = (parse(source) as { $settings?: Written } | undefined)?.$settings ?? {};

  function settingReadBy({ attribute, spec }: Rule): unknown {
    const [, list] = splitAttribute(withoutArguments(attribute));
    return spec?.reads === 'lists' ? settings.lists?.[list] : settings[spec?.reads ?? ''];
  }

  return (conditional) => [
    outlineOf(conditional),
    conditional.events,
    actionsIn(conditional).map(({ name, settings: own }) => [name, own]),
    rulesIn(conditional.root).map(settingReadBy),
  ];
}
