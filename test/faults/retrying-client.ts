import { setTimeout as sleep } from 'node:timers/promises';
import { ApiClient } from '../support/api-client';
import { PATIENCE_MS } from './patience';

const RETRY_MS = 150;

export const isRetryable = (error) => ['UNAVAILABLE', 'RATE_LIMITED'].includes(error.extensions?.code);

/** Asks as a forum behind a load balancer does: each gateway in turn, and again until there is an answer. */
export class RetryingClient {
  /** Requests that have been sent and not yet answered. */
  underWay = 0;
  /** Operations that had to be sent more than once. */
  retried = 0;
  turn = 0;

  constructor(
    readonly gateways,
    readonly token,
    readonly ended,
  ) {}

  nextGateway() {
    return this.gateways[this.turn++ % this.gateways.length];
  }

  /** Any error that the docs do not tell a forum to retry fails the test. */
  async ask(query, variables) {
    for (let attempt = 1, deadline = Date.now() + PATIENCE_MS; ; attempt++) {
      this.ended.throwIfAborted();
      this.underWay++;
      const { data, errors, lost } = await new ApiClient(this.nextGateway(), this.token)
        .send(query, variables)
        .catch((error) => ({ lost: String(error.cause ?? error) }));
      this.underWay--;
      if (!lost && !errors) return Object.values(data)[0];
      if (errors?.some((error) => !isRetryable(error)) || Date.now() > deadline)
        throw new Error(`${JSON.stringify(errors ?? lost)} in answer to ${query}`);
      if (attempt === 1) this.retried++;
      await sleep(RETRY_MS);
    }
  }

  /** All the nodes of a connection, oldest first. */
  async list(connection, fields) {
    const query = `query ($after: String) {
      ${connection}(first: 200, after: $after) { nodes { ${fields} } pageInfo { hasNextPage endCursor } }
    }`;
    const all = [];
    for (let page; page?.pageInfo.hasNextPage ?? true; all.push(...page.nodes))
      page = await this.ask(query, { after: page?.pageInfo.endCursor });
    return all.reverse();
  }
}
