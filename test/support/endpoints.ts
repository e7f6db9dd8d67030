import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { eventually } from './eventually';

export const PRIVATE_ALLOWED = { BEADLE_ALLOW_PRIVATE_ADDRESSES: 'true' };

export const DELIVERY = `id type targetId settings expiresAt matter reversal cause conditionals actor { name }
  inspectionId subjectType subjectId endpoint state attempts nextAttemptAt note`;

export const SET_ENDPOINT = `mutation ($name: String!, $input: EndpointInput!) {
  setEndpoint(name: $name, input: $input) { secret endpoint { name kind origin } }
}`;

export const setEndpoint = (admin, name, input) => admin.ask(SET_ENDPOINT, { name, input });

export const endpointsOf = (admin) =>
  admin.ask('{ endpoints { name kind origin software gone pausedUntil lastError lastContactAt } }');

/** Oldest first. */
export async function deliveriesOf(client, filter = {}) {
  const query = `query ($filter: DeliveryFilter) { deliveries(filter: $filter, first: 200) { nodes { ${DELIVERY} } } }`;
  return (await client.ask(query, { filter })).nodes.reverse();
}

/** Waits until the deliveries, oldest first, are in these states. */
export const untilStates = (client, states, filter = {}) =>
  eventually(async () => {
    const deliveries = await deliveriesOf(client, filter);
    expect(deliveries.map(({ state }) => state)).toEqual(states);
    return deliveries;
  });

const handle = (mutation) => (client, ids) =>
  client.ask(`mutation ($ids: [ID!]!) { ${mutation}(ids: $ids) { refusal delivery { state } } }`, { ids });
export const resend = handle('resendDeliveries');
export const dismiss = handle('dismissDeliveries');

export const openFeed = (client, reader = {}) =>
  client.ask(
    'mutation ($software: String, $supports: [String!]) { openFeed(software: $software, supports: $supports) { kind } }',
    reader,
  );

export const take = (client) => client.ask(`mutation { takeDeliveries(first: 200) { ${DELIVERY} } }`);

export const acknowledge = (client, deliveries, outcome = 'DONE', reason = undefined) =>
  client.ask('mutation ($results: [DeliveryResult!]!) { acknowledgeDeliveries(results: $results) }', {
    results: deliveries.map(({ id }) => ({ id, outcome, reason })),
  });

/** Takes and acknowledges all that the feed has. */
export async function drain(client) {
  const taken = await take(client);
  if (taken.length === 0) return [];
  await acknowledge(client, taken);
  return [...taken, ...(await drain(client))];
}

/** Servers on loopback that stand in for a forum's or a chat's endpoint, closed after each test by default. */
export function useReceivers(after = afterEach) {
  const open = [];
  after(() =>
    Promise.all(
      open.splice(0).map((server) => {
        server.close().closeAllConnections();
        return once(server, 'close');
      }),
    ),
  );

  /** `answer` gives `{ status, headers, body }`, or nothing for 204. It can be replaced on the result. */
  return async function newReceiver(answer = undefined) {
    const receiver = { answer, calls: [] };
    const server = createServer(async (request, response) => {
      const body = await text(request);
      const call = {
        method: request.method,
        path: request.url,
        headers: request.headers,
        body,
        json: body && JSON.parse(body),
        at: Date.now(),
      };
      receiver.calls.push(call);
      const { status = 204, headers = {}, body: reply = '' } = (await receiver.answer?.(call)) ?? {};
      response.writeHead(status, headers).end(typeof reply === 'string' ? reply : JSON.stringify(reply));
    }).listen(0, '127.0.0.1');
    open.push(server);
    await once(server, 'listening');
    return Object.assign(receiver, {
      url: `http://127.0.0.1:${server.address().port}/hook`,
      until: (count) =>
        eventually(() => {
          expect(receiver.calls.length).toBeGreaterThanOrEqual(count);
          return receiver.calls;
        }),
    });
  };
}
