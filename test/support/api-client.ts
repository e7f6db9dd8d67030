import { createClient as sseClient } from 'graphql-sse';
import { createClient as wsClient } from 'graphql-ws';
import WebSocket from 'ws';
import { eventually } from './eventually';
import { contract } from './stories';

const INSPECTION = `id status event verdict monitored rulesetVersion matchedConditionals error actions { name state note }`;

let forums = 0;

/** A browser sends its cookie and its origin with the upgrade. */
const sending = (headers) =>
  class extends WebSocket {
    constructor(address, protocol) {
      super(address, protocol, { headers });
    }
  };

/** One token's view of a running Beadle, over HTTP like any client's. */
export class ApiClient {
  static open = new Set();

  constructor(
    readonly url,
    readonly token,
  ) {}

  get credentials() {
    return this.token ? { authorization: `Bearer ${this.token}` } : {};
  }

  async send(query, variables) {
    const response = await fetch(`${this.url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...this.credentials },
      body: JSON.stringify({ query, variables }),
    });
    return { status: response.status, ...(await response.json()) };
  }

  /** The value of the operation's first field. Any error fails the test. */
  async ask(query, variables) {
    const { data, errors } = await this.send(query, variables);
    if (errors) throw new Error(JSON.stringify(errors));
    return Object.values(data)[0];
  }

  /** The first error, with its extensions beside its message. */
  async refusal(query, variables) {
    const { errors } = await this.send(query, variables);
    if (!errors) throw new Error('The operation succeeded.');
    return { message: errors[0].message, ...errors[0].extensions };
  }

  publish(ruleset) {
    return this.ask(contract.PublishRuleset, {
      source: typeof ruleset === 'string' ? ruleset : JSON.stringify(ruleset),
    });
  }

  async submit(input, fields = '') {
    const query = `mutation ($input: PostInput!) { submitPost(input: $input) { inspection { ${INSPECTION} ${fields} } } }`;
    return (await this.ask(query, { input })).inspection;
  }

  async submitAll(inputs, fields = '') {
    const query = `mutation ($inputs: [PostInput!]!) { submitPosts(inputs: $inputs) { inspection { ${INSPECTION} ${fields} } } }`;
    return (await this.ask(query, { inputs })).map(({ inspection }) => inspection);
  }

  async submitUser(input, event, more = {}) {
    const query = `mutation ($input: UserInput!, $event: String, $amount: Int, $occurredAt: DateTime, $key: String) {
      submitUser(input: $input, event: $event, amount: $amount, occurredAt: $occurredAt, idempotencyKey: $key) {
        inspection { ${INSPECTION} criteriaGained criteriaLost }
      }
    }`;
    return (await this.ask(query, { input, event, ...more })).inspection;
  }

  async decide(id, event) {
    const query = `mutation ($id: ID!, $event: PostEvent!) { submitPostEvent(id: $id, event: $event) { inspection { ${INSPECTION} } } }`;
    return (await this.ask(query, { id, event })).inspection;
  }

  async reinspect(id) {
    const query = `mutation ($id: ID!) { reinspectPost(id: $id) { inspection { ${INSPECTION} reinspection } } }`;
    return (await this.ask(query, { id })).inspection;
  }

  post(id, fields) {
    return this.ask(`query ($id: ID!) { post(id: $id) { ${fields} } }`, { id });
  }

  user(id, fields) {
    return this.ask(`query ($id: ID!) { user(id: $id) { ${fields} } }`, { id });
  }

  /** The values of attributes for a post that is only tried. */
  async measure(attributes, input, { previous, ruleset } = {}) {
    const trial = await this.ask(contract.TryPost, {
      attributes,
      input,
      previous,
      ruleset: ruleset && JSON.stringify(ruleset),
    });
    return Object.fromEntries(trial.attributes.map(({ name, value }) => [name, value]));
  }

  async withToken(input) {
    const issued = await this.ask(
      'mutation ($input: TokenInput!) { createToken(input: $input) { secret token { id } } }',
      { input },
    );
    return Object.assign(new ApiClient(this.url, issued.secret), { tokenId: issued.token.id });
  }

  /** An admin of a forum of its own, so that tests cannot disturb each other. */
  async newForum(ruleset) {
    const name = `forum-${++forums}`;
    const { secret } = await this.ask('mutation ($name: String!) { createForum(name: $name) { secret } }', {
      name,
    });
    const forum = Object.assign(new ApiClient(this.url, secret), { name });
    if (ruleset) await forum.publish(ruleset);
    return forum;
  }

  /** Collects a subscription's events. Resolves once the server is sure to send all that follows. */
  async subscribe(query, variables = {}, transport = 'sse') {
    const headers = this.credentials;
    const url = `${this.url}/graphql`;
    const client =
      transport === 'sse'
        ? sseClient({ url, headers, retryAttempts: 0 })
        : wsClient({
            url: url.replace('http', 'ws'),
            webSocketImpl: this.token ? WebSocket : sending(headers),
            connectionParams: this.token && headers,
            retryAttempts: 0,
          });
    const stream = { events: [], errors: [], ended: false, close: () => client.dispose() };
    ApiClient.open.add(stream);

    await new Promise((resolve) => {
      const end = (error) => {
        if (error) stream.errors.push(...[error].flat());
        stream.ended = true;
        resolve();
      };
      const next = ({ data, errors = [] }) => {
        if (data) stream.events.push(Object.values(data)[0]);
        stream.errors.push(...errors);
      };
      client.subscribe({ query, variables }, { next, error: end, complete: end }, { connected: resolve });
      // graphql-ws does not acknowledge a subscription, but a later query on the socket takes longer to answer.
      const later = { query: '{ viewer { role } inspections { nodes { id } } post(id: "none") { id } }' };
      if (transport === 'ws') client.subscribe(later, { next: () => {}, error: () => {}, complete: resolve });
    });
    return Object.assign(stream, {
      take: (count) =>
        eventually(() => {
          expect(stream.events.length).toBeGreaterThanOrEqual(count);
          return stream.events;
        }),
    });
  }

  static async closeStreams() {
    await Promise.all(
      [...ApiClient.open].map(async (stream) => stream.close()).map((closing) => closing.catch(() => {})),
    );
    ApiClient.open.clear();
  }
}
