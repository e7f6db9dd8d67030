import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { reuseBriefly } from '../platform/async/reuse-briefly';
import { DatabaseWatch } from '../platform/database/database-watch';
import { credentialHeaders, viewerFromHeaders } from '../platform/graphql/service-credentials';
import type { HttpServer } from '../platform/http/http-server';
import { send, sendJson } from '../platform/http/messages';
import type { Metrics } from '../platform/telemetry';
import { SERVICE_VIEWER } from '../platform/viewer';
import type { Layout } from './layout';

const REUSED_MS = 250;
/** Longer than a service waits for its database. */
const PEER_PATIENCE_MS = 2000;
/** What a gateway asks a service: whether it can answer, leaving aside its own peers and its draining. */
const OWN_READINESS = '/readyz/own';
/** Without any other service a post still gets its verdict, so the gateway had better stay in use. */
const NEEDED_FOR_VERDICTS = ['accounts', 'post', 'thread', 'user', 'inspection'];

interface Readiness {
  status: string;
  /** Services elsewhere that cannot answer. */
  down?: string[];
}

/** For orchestrators and Prometheus. They need no token, and say nothing of any forum. */
export class Probes {
  private database?: DatabaseWatch;
  private draining = false;

  private readonly own = reuseBriefly(REUSED_MS, async () => (await this.database?.fault()) ?? 'ready');
  private readonly peersDown = reuseBriefly(REUSED_MS, async () => {
    const peers = this.layout.gateway ? [...this.layout.remote] : [];
    const ready = await Promise.all(peers.map(([, url]) => isReady(url, this.layout.secret ?? '')));
    return peers.filter((_, index) => !ready[index]).map(([name]) => name);
  });

  constructor(
    private readonly http: HttpServer,
    metrics: Metrics,
    private readonly layout: Layout,
  ) {
    http.route('/healthz', (_, response) => sendJson(response, 200, { status: 'alive' }));
    http.route('/readyz', async (_, response) => sendReadiness(response, await this.readiness()));
    http.route('/metrics', async (_, response) => {
      send(response, 200, metrics.registry.contentType, await metrics.registry.metrics());
    });
    const { secret } = layout;
    if (!secret) return;
    http.route(OWN_READINESS, async (request, response) => {
      viewerFromHeaders(request.headers, secret);
      sendReadiness(response, { status: http.started ? await this.own() : 'starting' });
    });
  }

  /** Returns the function that stops watching. */
  watchDatabase(url: string): () => Promise<void> {
    const watch = (this.database = new DatabaseWatch(url));
    return () => watch.close();
  }

  /** Says that it is not ready, and gives a load balancer time to hear that while requests are still taken. */
  async announceStop(seconds: number): Promise<void> {
    this.draining = true;
    if (this.http.started && seconds > 0) await sleep(seconds * 1000);
  }

  private async readiness(): Promise<Readiness> {
    if (this.draining) return { status: 'draining' };
    if (!this.http.started) return { status: 'starting' };
    const [status, down] = await Promise.all([this.own(), this.peersDown()]);
    if (down.length === 0) return { status };
    const stranded = status === 'ready' && down.some((name) => NEEDED_FOR_VERDICTS.includes(name));
    return { status: stranded ? 'services down' : status, down };
  }
}

function sendReadiness(response: ServerResponse, readiness: Readiness): void {
  sendJson(response, readiness.status === 'ready' ? 200 : 503, readiness);
}

async function isReady(url: string, secret: string): Promise<boolean> {
  try {
    const response = await fetch(url.replace(/\/$/, '') + OWN_READINESS, {
      headers: credentialHeaders(secret, SERVICE_VIEWER),
      redirect: 'error',
      signal: AbortSignal.timeout(PEER_PATIENCE_MS),
    });
    await response.arrayBuffer();
    return response.ok;
  } catch {
    return false;
  }
}
