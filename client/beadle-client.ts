import { setTimeout as sleep } from 'node:timers/promises';
import { BeadleError, Connection } from './connection';
import { carryOut, type Delivery, DELIVERY_FIELDS, type Handlers, type OnError } from './deliveries';
import type { Outlook, PostEvent, PostingInput, PostInput, UserInput, Verdict } from './schema-types';

/** Use one whenever you may retry: any text that is unique to what happened. */
interface Keyed {
  idempotencyKey?: string;
}

/** `byPerson` says that it is no echo of a delivery. */
interface Deed extends Keyed {
  byPerson?: boolean;
}

export interface Receipt {
  id: string;
  event: string;
  repeated: boolean;
}

export interface FeedOptions {
  /** The forum's name for admins and in warnings. */
  software?: string;
  /** The pause when the feed is empty. By default, a second. */
  everyMs?: number;
  signal?: AbortSignal;
  /** By default, `console.error`. */
  onError?: OnError;
}

/** A wrong token, or a feed that an admin has closed. A proxy's error page is only an outage. */
const LASTING = ['UNAUTHENTICATED', 'FORBIDDEN', 'CONFLICT', 'BAD_USER_INPUT', 'LIMIT_EXCEEDED'];

const RECEIPT = 'id event repeated';

/** What a forum needs of Beadle. Submitting resolves once it is stored; the actions come as deliveries. */
export class BeadleClient extends Connection {
  screenPost(input: PostInput): Promise<{ verdict: Verdict; messages: string[] }> {
    return this.request('mutation ($input: PostInput!) { screenPost(input: $input) { verdict messages } }', {
      input,
    });
  }

  postingOutlook(input: PostingInput): Promise<{ outlook: Outlook; messages: string[] }> {
    return this.request(
      'query ($input: PostingInput!) { postingOutlook(input: $input) { outlook messages } }',
      { input },
    );
  }

  submitPost(input: PostInput & { id: string | number }, options: Keyed = {}): Promise<Receipt> {
    return this.request(
      `mutation ($input: PostInput!, $idempotencyKey: String) {
        submitPost(input: $input, idempotencyKey: $idempotencyKey) { ${RECEIPT} }
      }`,
      { ...options, input },
    );
  }

  submitPostEvent(id: string | number, event: PostEvent, options: Deed = {}): Promise<Receipt> {
    return this.request(
      `mutation ($id: ID!, $event: PostEvent!, $idempotencyKey: String, $byPerson: Boolean) {
        submitPostEvent(id: $id, event: $event, idempotencyKey: $idempotencyKey, byPerson: $byPerson) { ${RECEIPT} }
      }`,
      { ...options, id, event },
    );
  }

  /** Null if that member's report does not count. */
  reportPost(id: string | number, reporterId: string | number, reason?: string): Promise<Receipt | null> {
    return this.request(
      `mutation ($id: ID!, $reporterId: ID!, $reason: String) {
        reportPost(id: $id, reporterId: $reporterId, reason: $reason) { ${RECEIPT} }
      }`,
      { id, reporterId, reason },
    );
  }

  /** Null if this text has been appealed already. */
  appealPost(id: string | number, reason?: string): Promise<Receipt | null> {
    return this.request(
      `mutation ($id: ID!, $reason: String) { appealPost(id: $id, reason: $reason) { ${RECEIPT} } }`,
      { id, reason },
    );
  }

  submitUser(
    input: UserInput,
    event = 'update',
    options: Deed & { amount?: number; occurredAt?: Date | string } = {},
  ): Promise<Receipt> {
    return this.request(
      `mutation ($input: UserInput!, $event: String, $amount: Int, $occurredAt: DateTime, $idempotencyKey: String, $byPerson: Boolean) {
        submitUser(input: $input, event: $event, amount: $amount, occurredAt: $occurredAt, idempotencyKey: $idempotencyKey, byPerson: $byPerson) { ${RECEIPT} }
      }`,
      { ...options, input, event },
    );
  }

  /** Only actions that are taken after the first call are delivered. Rulesets that need another handler get a warning. */
  async openFeed(handlers: Handlers, software?: string): Promise<void> {
    await this.request(
      'mutation ($software: String, $supports: [String!]) { openFeed(software: $software, supports: $supports) { kind } }',
      { software, supports: Object.keys(handlers) },
    );
  }

  /** Carries out all that is due. Returns how many deliveries that was. */
  async readFeed(handlers: Handlers, onError: OnError = console.error): Promise<number> {
    for (let count = 0; ;) {
      const taken = await this.request<Delivery[]>(`mutation { takeDeliveries { ${DELIVERY_FIELDS} } }`);
      if (taken.length === 0) return count;
      const results = [];
      for (const delivery of taken)
        results.push({ id: delivery.id, ...(await carryOut(handlers, delivery, onError)) });
      await this.request(
        'mutation ($results: [DeliveryResult!]!) { acknowledgeDeliveries(results: $results) }',
        { results },
      );
      count += taken.length;
    }
  }

  /** Opens the feed and reads it until `signal` aborts, through outages. It rejects on what waiting cannot mend. */
  async followFeed(handlers: Handlers, options: FeedOptions = {}): Promise<void> {
    const { software, everyMs = 1000, signal, onError = console.error } = options;
    let isOpen = false;
    let wasDown = false;
    while (!signal?.aborted) {
      try {
        if (!isOpen) await this.openFeed(handlers, software);
        isOpen = true;
        await this.readFeed(handlers, onError);
        wasDown = false;
      } catch (error) {
        if (!(error instanceof BeadleError) || LASTING.includes(error.code)) throw error;
        if (!wasDown) onError(error);
        wasDown = true;
      }
      await sleep(everyMs, undefined, { signal }).catch(() => undefined);
    }
  }
}
