const UNITS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800, y: 31_536_000 };
const LONGEST = 100 * 31_536_000;

export const DURATION_FORM =
  'a number and a unit (s, m, h, d, w or y), such as "30d", above 0 and up to 100 years, or "never"';

/** Seconds; infinite for "never"; undefined for anything that is not a duration of up to 100 years. */
export function durationSeconds(written: string): number | undefined {
  if (written === 'never') return Infinity;
  const [, amount = '', unit = ''] = /^(\d+(?:\.\d+)?) ?([smhdwy])$/.exec(written) ?? [];
  const seconds = Number(amount) * (UNITS[unit] ?? 0);
  return seconds > 0 && seconds <= LONGEST ? seconds : undefined;
}
