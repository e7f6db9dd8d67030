import type { Measurement } from '../../../platform/content/assessment';
import type { Catalogue } from '../catalogue/catalogue';

/** The text is stored whole beside the values already. */
export const MAX_LOGGED_TEXT = 200;

/** Whether a logged value can stand in for measuring again. */
export function isWhole({ value }: Measurement): boolean {
  return value !== null && !(typeof value === 'string' && value.length >= MAX_LOGGED_TEXT);
}

/** It follows from the event and the ruleset's settings, which may have changed since it was logged. */
export function isWorkedOut(attribute: string, catalogue: Catalogue): boolean {
  return catalogue
    .assessorsOf(attribute)
    .every(({ spec }) => spec.replayable && (spec.about === null || spec.needs));
}
