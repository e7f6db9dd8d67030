import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import { ApiError, messageOf, systemCode } from '../platform/errors';
import { Outflow } from '../platform/http/outflow';
import type { RequestRecord } from '../platform/http/request-record';
import { type LimitName, LIMITS } from '../platform/limits';
import type { Viewer } from '../platform/viewer';
import type { Admission } from './limits/admission';
import type { Hold } from './limits/capacity';

export const TRY_AGAIN_LATER = 1013;
const TOO_BIG = 1009;
const PING_EVERY_MS = 12_000;
/** Less than this is not reserved while it arrives, so that overload refuses an operation and spares its socket. */
const SMALL_MESSAGE_BYTES = 64 * 1024;

/** Bounds what one WebSocket can make the gateway keep, in either direction. */
export class GuardedSocket {
  /** The size of the message that is being handled. */
  private messageBytes = 0;
  private viewer?: Viewer;
  private arrived = 0;
  private arriving?: Hold;
  private dropped = false;
  private readonly outflow: Outflow;

  /** `greeting` is held until the socket has shown a credential. */
  constructor(
    private readonly socket: WebSocket,
    connection: Duplex,
    private readonly greeting: Hold,
    private readonly admission: Admission,
    readonly record: RequestRecord,
  ) {
    this.outflow = new Outflow(connection, () => this.drop('unreadSeconds'));
    connection.prependListener('data', ({ length }: Buffer) => this.count(length));
    socket.on('message', ({ length }: Buffer) => {
      this.messageBytes = length;
      if (this.viewer) this.forgetArrived();
    });
    // ws answers a ping by itself, and closes the socket after an error.
    socket.on('ping', () => this.checkBacklog());
    socket.on('error', (error) => {
      if (systemCode(error) === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') record.dropped('requestBytes');
    });

    let answered = true;
    socket.on('pong', () => (answered = true));
    const pinging = setInterval(() => {
      if (answered) socket.ping();
      else this.drop('unreadSeconds');
      answered = false;
    }, PING_EVERY_MS);
    socket.once('close', () => {
      clearInterval(pinging);
      this.forgetArrived();
    });
  }

  /** Throws if the viewer has too many sockets. */
  belongsTo(viewer: Viewer): void {
    if (this.socket.readyState !== this.socket.OPEN) return;
    this.socket.once('close', this.admission.sockets.open(viewer));
    this.viewer = viewer;
    this.greeting.release();
    this.forgetArrived();
  }

  /** Admits the operation in the message at hand. It needs no look-up, so messages cannot pile up behind a slow one. */
  admit(record: RequestRecord): Hold {
    if (!this.viewer) throw new ApiError('UNAUTHENTICATED', 'The WebSocket has closed.');
    const hold = this.admission.enter(record.madeBy(this.viewer));
    try {
      hold.reserve(this.messageBytes);
      return hold;
    } catch (error) {
      hold.release();
      throw error;
    }
  }

  /** A subscription is read on only once this resolves. */
  send(message: string): Promise<void> | undefined {
    this.checkBacklog();
    if (this.socket.readyState !== this.socket.OPEN) return undefined;
    return this.outflow.send(() => this.socket.send(message));
  }

  private checkBacklog(): void {
    if (this.socket.bufferedAmount > LIMITS.unreadBytes) this.drop('unreadBytes');
  }

  private count(bytes: number): void {
    this.arrived += bytes;
    if (!this.viewer) {
      if (this.arrived <= LIMITS.greetingBytes) return;
      const reason = `LIMIT_EXCEEDED: the limit before connection_ack is ${LIMITS.greetingBytes} bytes.`;
      return this.drop('greetingBytes', TOO_BIG, reason);
    }
    if (this.arrived <= SMALL_MESSAGE_BYTES) return;
    try {
      (this.arriving ??= this.admission.receive(this.viewer)).reserve(bytes);
    } catch (error) {
      this.drop('bytesInFlight', TRY_AGAIN_LATER, `UNAVAILABLE: ${messageOf(error)}`);
    }
  }

  private forgetArrived(): void {
    this.arrived = 0;
    this.arriving?.release();
    this.arriving = undefined;
  }

  /** The client's reply to the closing is not waited for, since more of its data would come first. */
  private drop(limit: LimitName, code?: number, reason?: string): void {
    if (this.dropped) return;
    this.dropped = true;
    this.record.dropped(limit);
    if (code) this.socket.close(code, reason);
    this.socket.terminate();
  }
}
