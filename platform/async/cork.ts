import type { Writable } from 'node:stream';

/** What is written until the promises at hand have run leaves with one system call. */
export function corkForNow(stream: Writable): void {
  if (stream.writableCorked) return;
  stream.cork();
  process.nextTick(() => stream.uncork());
}
