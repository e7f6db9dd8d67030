import type { IncomingMessage } from 'node:http';
import { LIMITS, notNow } from '../../platform/limits';
import type { Site } from '../sessions/site';
import { Capacity, Hold } from './capacity';
import { Rate } from './rate';

/** Bounds what is done for callers who have not yet shown who they are. It takes nothing from those who have. */
export class Strangers {
  private readonly places = new Capacity('anonymousInFlight', 'unauthenticated requests at once');
  private readonly bytes = new Capacity('anonymousBytes', 'bytes of unauthenticated requests at once');
  private readonly wrongGuesses = new Rate(LIMITS.wrongSecretsPerMinute);

  constructor(private readonly site: Site) {}

  /** Each network has a share, and another for each `purpose`. */
  enter(request: IncomingMessage, purpose = ''): Hold {
    return new Hold(`${this.site.clientOf(request)} ${purpose}`, this.places, this.bytes);
  }

  /** For checking a secret that has not been seen before. */
  guess(request: IncomingMessage): Hold {
    const seconds = this.wrongGuesses.secondsToWait(this.site.clientOf(request));
    if (seconds === 0) return this.enter(request);
    const cause = `Your address is past its limit of ${this.wrongGuesses.perMinute} wrong tokens or signatures a minute`;
    throw notNow('RATE_LIMITED', 'wrongSecretsPerMinute', cause, seconds);
  }

  guessedWrong(request: IncomingMessage): void {
    this.wrongGuesses.spend(this.site.clientOf(request));
  }
}
