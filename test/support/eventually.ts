import { setTimeout as sleep } from 'node:timers/promises';

/** Repeats a check until it stops throwing. */
export async function eventually(check, patienceMs = 30_000) {
  for (const deadline = Date.now() + patienceMs; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
