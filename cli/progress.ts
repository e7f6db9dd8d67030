import { Presets, SingleBar } from 'cli-progress';

/** On standard error. Where that is no terminal, it writes a line every few seconds. */
export function startProgressBar(total: number, unit: string): SingleBar {
  const format = `{bar} {value}/{total} ${unit}, {eta_formatted} left`;
  const bar = new SingleBar(
    { format, noTTYOutput: true, notTTYSchedule: 5000, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(total, 0);
  return bar;
}
