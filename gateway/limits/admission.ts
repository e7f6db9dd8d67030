import { type LimitName, LIMITS, notNow, overLimit } from '../../platform/limits';
import type { Metrics } from '../../platform/telemetry';
import { Role, type Viewer } from '../../platform/viewer';
import { Capacity, Hold } from './capacity';
import { Rate } from './rate';
import { Tally } from './tally';
import { Turns } from './turns';

const callerOf = ({ sessionId, actor }: Viewer) => sessionId ?? actor.id;

/** A forum's people have a share apart from its software's, so they get through during its own raid. */
const shareOf = ({ forumId, sessionId, role }: Viewer) =>
  sessionId || role === Role.MODERATOR ? `${forumId} staff` : forumId;

/** Decides whether this gateway takes on more work for a viewer, whichever transport it comes by. */
export class Admission {
  readonly subscriptions = new Openings('subscriptions', 'forumSubscriptions', 'subscriptions');
  readonly sockets = new Openings('sockets', 'forumSockets', 'WebSockets');
  private readonly operations = new Capacity('operationsInFlight', 'operations at once');
  private readonly bytes = new Capacity('bytesInFlight', 'bytes of requests at once');
  private readonly turns = new Turns();
  private readonly rate: Rate;

  constructor(requestsPerMinute: number, metrics: Metrics) {
    this.rate = new Rate(requestsPerMinute);
    const { operations, bytes, subscriptions, sockets } = this;
    metrics.gauge('beadle_operations_in_flight', 'Operations under way.', () => operations.held.total);
    metrics.gauge('beadle_request_bytes_in_flight', 'The size of their requests.', () => bytes.held.total);
    metrics.gauge('beadle_open_subscriptions', 'Open subscriptions.', () => subscriptions.total);
    metrics.gauge('beadle_open_websockets', 'Authenticated WebSockets.', () => sockets.total);
  }

  /** A request that is refused does not count toward the rate. */
  enter(viewer: Viewer): Hold {
    const caller = callerOf(viewer);
    const seconds = this.rate.secondsToWait(caller);
    if (seconds > 0) {
      const cause = `This ${viewer.sessionId ? 'session' : 'token'} is past its limit of ${this.rate.perMinute} requests a minute`;
      throw notNow('RATE_LIMITED', 'requestsPerMinute', cause, seconds);
    }
    const hold = new Hold(shareOf(viewer), this.operations, this.bytes);
    this.rate.spend(caller);
    return hold;
  }

  /** For a WebSocket's message that is still arriving, and is no operation yet. */
  receive(viewer: Viewer): Hold {
    return new Hold(shareOf(viewer), null, this.bytes);
  }

  inTurn<Result>(viewer: Viewer, changes: number, work: () => Promise<Result>): Promise<Result> {
    return changes > 1 ? this.turns.take(shareOf(viewer), changes, work) : work();
  }
}

/** What stays open, counted for each token or session and for each forum. */
class Openings {
  private readonly callers = new Tally();
  private readonly shares = new Tally();

  constructor(
    private readonly callerLimit: LimitName,
    private readonly forumLimit: LimitName,
    private readonly what: string,
  ) {}

  get total(): number {
    return this.callers.total;
  }

  /** Returns the function that closes it, which may be called more than once. */
  open(viewer: Viewer): () => void {
    const [caller, share] = [callerOf(viewer), shareOf(viewer)];
    const refuse = (limit: LimitName, who: string) =>
      overLimit(limit, `This ${who} has too many open ${this.what}`, 'Close one first.');
    if (this.callers.of(caller) >= LIMITS[this.callerLimit])
      throw refuse(this.callerLimit, viewer.sessionId ? 'session' : 'token');
    if (this.shares.of(share) >= LIMITS[this.forumLimit]) throw refuse(this.forumLimit, 'forum');

    const count = (amount: number) => {
      this.callers.add(caller, amount);
      this.shares.add(share, amount);
    };
    let isOpen = true;
    count(1);
    return () => {
      if (isOpen) count(-1);
      isOpen = false;
    };
  }
}
