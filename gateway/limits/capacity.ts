import { type LimitName, LIMITS, notNow } from '../../platform/limits';
import { Tally } from './tally';

/**
 * Something that the gateway has only so much of. Nobody may hold more than is left free, so one
 * holder gets half, two a third each, and so on: there is always room for a newcomer, and no list of them is needed.
 */
export class Capacity {
  readonly held = new Tally();

  constructor(
    private readonly limit: LimitName,
    private readonly what: string,
  ) {}

  take(holder: string, amount: number): void {
    const capacity = LIMITS[this.limit];
    if (this.held.of(holder) + amount > capacity - this.held.total - amount) {
      const cause = `Beadle is busy: your share of its ${capacity} ${this.what} is in use`;
      throw notNow('UNAVAILABLE', this.limit, cause);
    }
    this.held.add(holder, amount);
  }
}

/** What one request holds. Making it takes a place, or throws the refusal. */
export class Hold {
  /** How many it has reserved. */
  bytes = 0;
  private released = false;

  constructor(
    private readonly holder: string,
    private readonly places: Capacity | null,
    private readonly memory: Capacity,
  ) {
    places?.take(holder, 1);
  }

  readonly reserve = (bytes: number): void => {
    if (this.released) return;
    this.memory.take(this.holder, bytes);
    this.bytes += bytes;
  };

  release(): void {
    if (this.released) return;
    this.released = true;
    this.places?.held.add(this.holder, -1);
    this.memory.held.add(this.holder, -this.bytes);
  }

  /** It is held until the work ends, even if the client has left: leaving does not stop the work. */
  async during<Result>(work: (hold: Hold) => Promise<Result>): Promise<Result> {
    try {
      return await work(this);
    } finally {
      this.release();
    }
  }
}
