import { setTimeout as sleep } from 'node:timers/promises';
import { ApiClient } from '../support/api-client';
import { acknowledge, openFeed, setEndpoint } from '../support/endpoints';
import { CONFIGURE } from '../support/providers';
import { onWord, post } from '../support/stories';
import { OPERATOR_TOKEN } from './deployment';
import { RetryingClient } from './retrying-client';
import { Subscriber } from './subscriber';

const TAKE = 'mutation { takeDeliveries(first: 50) { id type targetType targetId inspectionId } }';
const FEED_PAUSE_MS = 100;

/** A warning shows if it is given twice. "idiot" earns one only by the provider's answer. */
const RULESET = {
  post: [
    onWord('spam', ['unapprove', 'user:warn'], { breaker: false }),
    {
      name: 'idiot',
      rules: [
        {
          all: [
            ['text:content', 'contains', 'idiot'],
            ['openAi:abuse', '>', 0.5],
          ],
        },
      ],
      actions: ['user:warn'],
      breaker: false,
    },
  ],
};

/** A forum's side of things: what it has sent, been delivered and been streamed. */
export class Forum {
  /** Each text that it has submitted, with the receipts for it. */
  versions = [];
  /** How often each delivery has come, by its id. */
  arrivals = new Map();
  /** Deliveries in the order in which it carried them out. */
  carriedOut = new Map();

  constructor(
    readonly endpoint,
    readonly random,
  ) {}

  async open({ gateways, provider, newReceiver, ended }) {
    const admin = await new ApiClient(gateways[0], OPERATOR_TOKEN).newForum(RULESET);
    const input = { ...provider.settings, enabled: true, requestsPerMinute: 6000, timeoutMs: 2000 };
    await admin.ask(CONFIGURE, { name: 'OPEN_AI', input });
    if (this.endpoint === 'feed') await openFeed(admin);
    else {
      const { url } = await newReceiver(({ json }) => ({ status: this.receive(json.data) ? 204 : 500 }));
      await setEndpoint(admin, 'forum', { kind: 'WEBHOOK', url });
    }

    this.client = () => new RetryingClient(gateways, admin.token, ended);
    [this.writing, this.reading] = [this.client(), this.client()];
    this.firstCursor = await this.firstEvent(admin);
    this.subscribers = ['ws', 'sse'].map((transport) => this.newSubscriber(transport));
    return this;
  }

  newSubscriber(transport) {
    return new Subscriber(this.client(), transport, this.firstCursor);
  }

  /** Runs until the test ends. */
  run() {
    const following = this.subscribers.map((subscriber) => subscriber.follow());
    return Promise.all([...following, this.endpoint === 'feed' && this.readFeed()]);
  }

  /** There is no resuming without a cursor. */
  async firstEvent(admin) {
    const stream = await admin.subscribe(
      'subscription { inspectionUpdated(filter: { statuses: [COMPLETED] }) { streamCursor } }',
    );
    this.firstInspectionId = (await admin.submit(post('first', 'hello'))).id;
    const [{ streamCursor }] = await stream.take(1);
    await stream.close();
    return streamCursor;
  }

  /** It puts a few off at first sight, so that their targets' later ones have a chance to overtake them. */
  receive(delivery) {
    const before = this.arrivals.get(delivery.id) ?? 0;
    this.arrivals.set(delivery.id, before + 1);
    if (before === 0 && this.random() < 0.02) return false;
    if (!this.carriedOut.has(delivery.id)) this.carriedOut.set(delivery.id, delivery);
    return true;
  }

  async readFeed() {
    const reader = this.client();
    for (;;) {
      const taken = await reader.ask(TAKE);
      const done = taken.filter((delivery) => this.receive(delivery));
      const putOff = taken.filter((delivery) => !done.includes(delivery));
      if (done.length > 0) await acknowledge(reader, done);
      if (putOff.length > 0) await acknowledge(reader, putOff, 'RETRY');
      if (taken.length === 0) await sleep(FEED_PAUSE_MS);
    }
  }
}
