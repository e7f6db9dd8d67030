import { setTimeout as sleep } from 'node:timers/promises';

const beats = new Map<number, Promise<void>>();

/** The clock's next multiple of a period. Those who wait for it wake together, so their reads share a batch. */
export function nextBeat(periodMs: number): Promise<void> {
  let beat = beats.get(periodMs);
  if (!beat) {
    beat = sleep(periodMs - (Date.now() % periodMs)).then(() => void beats.delete(periodMs));
    beats.set(periodMs, beat);
  }
  return beat;
}
