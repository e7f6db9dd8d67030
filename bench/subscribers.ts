import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import type { Running } from './rig';

const WATCHING_THE_COUNT = 200;
const FOLLOWING_INSPECTIONS = 20;
const ATTENTION = 'subscription { attentionUpdated { total held ruleReported memberReported appealed } }';
const INSPECTIONS = `subscription InspectionUpdates {
  inspectionUpdated { id status verdict subject { ... on Post { id content author { id } } } }
}`;
/** PENDING, RUNNING and COMPLETED. */
const EVENTS_OF_A_POST = 3;
const PATIENCE_MS = 60_000;

interface Subscriber {
  socket: WebSocket;
  events: number;
  last?: Buffer;
  failure?: string;
}

export function moderatorTokens({ send }: Running): Promise<string[]> {
  const create = async () =>
    (await send<{ secret: string }>('mutation { createToken(input: { role: MODERATOR }) { secret } }'))
      .secret;
  return Promise.all(Array.from({ length: WATCHING_THE_COUNT + FOLLOWING_INSPECTIONS }, create));
}

/** Moderators, each with a token and a WebSocket of their own. They count events, and leave the reading of them to a browser. */
export class Subscribers {
  private constructor(
    private readonly beadle: Running,
    private readonly following: Subscriber[],
    private readonly watching: Subscriber[],
  ) {}

  static async connect(beadle: Running, tokens: readonly string[]): Promise<Subscribers> {
    const all = await Promise.all(
      tokens.map((token, index) =>
        subscribe(beadle.url, token, index < FOLLOWING_INSPECTIONS ? INSPECTIONS : ATTENTION),
      ),
    );
    // The protocol does not acknowledge a subscription.
    await sleep(1000);
    return new Subscribers(beadle, all.splice(0, FOLLOWING_INSPECTIONS), all);
  }

  untilHeardOf(posts: number): Promise<void> {
    return until(
      this.following,
      ({ events }) => events === posts * EVENTS_OF_A_POST,
      'every change of status',
    );
  }

  async checkCountsAndLeave(): Promise<void> {
    const { total } = await this.beadle.send<{ total: number }>('{ attention { total } }');
    await until(this.watching, ({ last }) => !!last?.includes(`"total":${total},`), 'the last count');
    for (const { socket } of [...this.following, ...this.watching]) socket.close();
  }
}

async function subscribe(url: string, token: string, query: string): Promise<Subscriber> {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws', {
    skipUTF8Validation: true,
  });
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'connection_init', payload: { authorization: `Bearer ${token}` } }));
  await once(socket, 'message');

  const subscriber: Subscriber = { socket, events: 0 };
  socket.on('message', (message: Buffer) => {
    subscriber.last = message;
    if (message.includes('"payload":{"data":{') && !message.includes('"errors":[')) subscriber.events++;
    else subscriber.failure = message.toString();
  });
  socket.send(JSON.stringify({ id: '1', type: 'subscribe', payload: { query } }));
  return subscriber;
}

async function until(
  subscribers: readonly Subscriber[],
  hasIt: (subscriber: Subscriber) => boolean,
  what: string,
) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(5)) {
    const failure = subscribers.find((each) => each.failure)?.failure;
    if (failure ?? Date.now() > deadline)
      throw new Error(`A subscriber did not get ${what}. ${failure ?? ''}`);
    if (subscribers.every(hasIt)) return;
  }
}
