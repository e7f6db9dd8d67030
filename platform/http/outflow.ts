import type { Writable } from 'node:stream';
import { corkForNow } from '../async/cork';
import { LIMITS } from '../limits';

const MOST_UNSENT_BYTES = 64 * 1024;

/** Writes a burst of events with one system call, and holds their source back while the reader is behind. */
export class Outflow {
  private draining?: Promise<void>;

  /** `drop` is called if the reader stays behind. */
  constructor(
    private readonly stream: Writable,
    private readonly drop: () => void,
  ) {}

  /** Resolves once there is room for more, or the stream has closed. */
  send(write: () => void): Promise<void> | undefined {
    corkForNow(this.stream);
    write();
    if (this.stream.writableLength < MOST_UNSENT_BYTES || this.stream.destroyed) return undefined;
    return (this.draining ??= new Promise((resolve) => {
      const patience = setTimeout(this.drop, LIMITS.unreadSeconds * 1000);
      const done = () => {
        clearTimeout(patience);
        this.stream.off('drain', done).off('close', done);
        this.draining = undefined;
        resolve();
      };
      this.stream.on('drain', done).on('close', done);
    }));
  }
}
