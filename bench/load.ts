import { Agent, request } from 'node:http';
import { median, quantile } from './measure';

export type Send = <Value>(query: string, variables?: object) => Promise<Value>;

/** Lighter than `fetch`, because it shares the cores with what it measures. It returns the operation's one field. */
export function sender(url: string, token: string): Send {
  const { hostname, port } = new URL(url);
  const options = {
    ...{
      hostname,
      port,
      path: '/graphql',
      method: 'POST',
      agent: new Agent({ keepAlive: true, timeout: 4000 }),
    },
    headers: { 'content-type': 'application/json', authorization: `Bearer ${token}` },
  };
  const post = (body: string) =>
    new Promise<string>((resolve, reject) => {
      request(options, (response) => {
        let text = '';
        response.setEncoding('utf8').on('data', (part: string) => (text += part));
        response.on('end', () => resolve(text)).on('error', reject);
      })
        .on('error', reject)
        .end(body);
    });
  return async <Value>(query: string, variables?: object) => {
    const { data, errors } = JSON.parse(await post(JSON.stringify({ query, variables }))) as {
      data?: Record<string, Value>;
      errors?: { message: string }[];
    };
    if (errors ?? !data) throw new Error(`A request to ${url} failed: ${errors?.[0]?.message}`);
    return Object.values(data)[0] as Value;
  };
}

export interface Run {
  requests: number;
  perSecond: number;
  medianMs: number;
  p99Ms: number;
}

/** Each client sends its next request when it has the last one's answer. */
export async function drive(work: () => Promise<unknown>, clients: number, seconds: number): Promise<Run> {
  const times: number[] = [];
  const started = performance.now();
  async function client() {
    for (let now = performance.now(); now < started + seconds * 1000;) {
      const before = now;
      await work();
      now = performance.now();
      times.push(now - before);
    }
  }
  await Promise.all(Array.from({ length: clients }, client));
  return {
    requests: times.length,
    perSecond: (times.length * 1000) / (performance.now() - started),
    medianMs: median(times),
    p99Ms: quantile(times, 0.99),
  };
}
