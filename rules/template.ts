import { excerpt } from '../text/storable';
import type { Slot } from './plan';
import type { Value } from './vocabulary';

/** Text, a value, an attribute's matched text, or (with no slot) all that the conditional matched. */
export type Template = readonly (string | { slot?: Slot; matches: boolean })[];

const MAX_QUOTE_LENGTH = 200;
const MAX_MATCHES_QUOTED = 10;

interface Sources {
  valueOf(slot: Slot): Value | null;
  matchesOf(slot: Slot | undefined): string[];
}

export function slotsIn(template: Template): Slot[] {
  return template.flatMap((part) => (typeof part === 'string' ? [] : (part.slot ?? [])));
}

/** One pass, so braces in a user's text are never read as a placeholder. */
export function render(template: Template, sources: Sources): string {
  return template
    .map((part) => {
      if (typeof part === 'string') return part;
      const value =
        part.matches || !part.slot
          ? [...new Set(sources.matchesOf(part.slot))].slice(0, MAX_MATCHES_QUOTED)
          : sources.valueOf(part.slot);
      return excerpt(worded(value), MAX_QUOTE_LENGTH);
    })
    .join('');
}

function worded(value: Value | null): string {
  if (value === null) return 'unknown';
  if (typeof value === 'number') return String(Math.round(value * 100) / 100);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'string' ? value : value.join(', ');
}
