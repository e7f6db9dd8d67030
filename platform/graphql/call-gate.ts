import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from '../errors';
import type { Subgraph } from './subgraph';

/** Knows the calls under way on this process's subgraphs. One whose client has left is known nowhere else. */
export class CallGate {
  private underWay = 0;
  private closed = false;

  before(subgraph: Subgraph): Subgraph {
    return {
      execute: (request) => this.pass(() => subgraph.execute(request)),
      subscribe: (request) => this.pass(() => subgraph.subscribe(request)),
    };
  }

  /** Waits until no call is under way, and refuses any later one. */
  async close(): Promise<void> {
    while (this.underWay > 0) await sleep(10);
    this.closed = true;
  }

  private async pass<Result>(call: () => Promise<Result>): Promise<Result | { errors: ApiError[] }> {
    if (this.closed)
      return { errors: [new ApiError('UNAVAILABLE', 'Beadle is stopping. Try again shortly.')] };
    this.underWay++;
    try {
      return await call();
    } finally {
      this.underWay--;
    }
  }
}
