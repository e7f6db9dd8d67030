import { median } from './measure';
import type { Running } from './rig';

const EVERY_MS = 1000;

/** The process's resident memory while the work goes on, in megabytes: a sample each second. */
export async function memoryDuring<Result>(beadle: Running, work: () => Promise<Result>) {
  const samples: Promise<number>[] = [];
  const sample = () => samples.push(beadle.metric('process_resident_memory_bytes').catch(() => NaN));
  const timer = setInterval(sample, EVERY_MS);
  const result = await work().finally(() => clearInterval(timer));
  sample();
  return { result, megabytes: (await Promise.all(samples)).map((bytes) => Math.round(bytes / 1e6)) };
}

export function byMinute(megabytes: readonly number[]): number[] {
  const each = 60_000 / EVERY_MS;
  return Array.from({ length: Math.max(1, Math.round(megabytes.length / each)) }, (_, minute) =>
    median(megabytes.slice(minute * each, (minute + 1) * each)),
  );
}
