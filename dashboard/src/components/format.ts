const LOCALE = 'en-GB';
const moments = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeStyle: 'medium' });
const numbers = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 2 });
const exactNumbers = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 20 });

export const formatMoment = (moment: string | number) => moments.format(new Date(moment));

/** What was typed into a `datetime-local` field, for the API. Undefined while it is incomplete. */
export const momentOf = (typed: string) =>
  Number.isNaN(Date.parse(typed)) ? undefined : new Date(typed).toISOString();

export const formatNumber = (value: number) => numbers.format(value);

/** `1 post`, `2,000 posts`. */
export const count = (amount: number, one: string, many = `${one}s`) =>
  `${formatNumber(amount)} ${amount === 1 ? one : many}`;

/** `NOT_NEEDED` and `notNeeded` become `Not needed`. */
export function sentence(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('_', ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

const CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;

/** Characters that reorder text can disguise it, and the page around it, so they are shown by number. */
export const revealControls = (text: string) =>
  text.replace(CONTROLS, (control) => `‹U+${control.charCodeAt(0).toString(16).toUpperCase()}›`);

/** An attribute's or a setting's value, as a ruleset would write it. */
export const formatValue = (value: unknown) =>
  typeof value === 'number' ? exactNumbers.format(value) : revealControls(JSON.stringify(value) ?? '');

/**
 * A measured value. A fraction is cut to two decimals, not rounded, or 0.5999 would seem to reach 0.6.
 * It keeps more where it would otherwise seem to compare differently with a rule's reference.
 */
export function formatMeasured(value: unknown, reference: unknown = []): string {
  if (typeof value !== 'number' || Number.isInteger(value)) return formatValue(value);
  const bounds = [reference].flat().filter((bound) => typeof bound === 'number');
  for (let digits = 2; digits <= 6; digits++) {
    const cut = value.toLocaleString(LOCALE, {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
      roundingMode: 'trunc',
    });
    const seems = Number(cut.replaceAll(',', ''));
    if (bounds.every((bound) => Math.sign(seems - bound) === Math.sign(value - bound))) return cut;
  }
  return formatValue(value);
}

/** The start of a post, for one line of a list. */
export function excerptOf({ title, content }: { title: string; content: string }): string {
  const words = [title, content].map((text) => text.trim().replace(/^(.{240}).+/su, '$1…')).filter(Boolean);
  return revealControls(words.join(' — ').replace(/\s+/g, ' ').toWellFormed()) || '(no text)';
}
