import { once } from 'node:events';
import WebSocket from 'ws';
import { LIMITS } from '../../platform/limits';
import { eventually } from './eventually';

const sockets = [];

afterEach(() => {
  jest.restoreAllMocks();
  for (const socket of sockets.splice(0)) socket.terminate();
});

/** Lowers limits of the Beadles in this process, for one test. */
export function lower(limits) {
  for (const [name, value] of Object.entries(limits)) jest.replaceProperty(LIMITS, name, value);
}

/** The value of one line of /metrics. A counter has none until it has counted. */
export async function metric({ url }, name) {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split('\n');
  return Number(lines.find((line) => line.startsWith(`${name} `))?.slice(name.length) ?? 0);
}

export const refusalsAt = (beadle, limit) => metric(beadle, `beadle_refusals_total{limit="${limit}"}`);

export const untilMetric = (beadle, name, value) =>
  eventually(async () => expect(await metric(beadle, name)).toBe(value));

export function postTo(client, body, headers = {}) {
  return fetch(`${client.url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...client.credentials, ...headers },
    body: JSON.stringify(body),
  });
}

/** A WebSocket that has said nothing yet. */
export async function openSocket({ url }, headers = {}) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws', { headers });
  sockets.push(socket);
  const closed = new Promise((resolve) =>
    socket.on('close', (code, reason) => resolve({ code, reason: String(reason) })),
  );
  const say = (message) => socket.send(JSON.stringify(message));
  const heard = [];
  socket.on('message', (data) => heard.push(JSON.parse(data)));
  const hear = (wanted) =>
    eventually(() => {
      expect(heard.some(wanted)).toBe(true);
      return heard.find(wanted);
    });
  await once(socket, 'open');
  return Object.assign(socket, { closed, say, hear });
}

export async function greetedSocket(client, headers) {
  const socket = await openSocket(client, headers);
  socket.say({ type: 'connection_init', payload: client.credentials });
  await socket.hear(({ type }) => type === 'connection_ack');
  return socket;
}

/** One operation's first result, by each transport. */
export const TRANSPORTS = {
  http: async (client, body, headers) => (await postTo(client, body, headers)).json(),
  async sse(client, body, headers) {
    const response = await postTo(client, body, { ...headers, accept: 'text/event-stream' });
    return response.ok ? JSON.parse(/^data: (.*)/m.exec(await response.text())[1]) : response.json();
  },
  async ws(client, payload, headers) {
    const socket = await greetedSocket(client, headers);
    socket.say({ type: 'subscribe', id: '1', payload });
    const answer = await socket.hear(({ id }) => id === '1');
    socket.close();
    return answer.type === 'error' ? { errors: answer.payload } : answer.payload;
  },
};
