import type { DataSource } from 'typeorm';
import type { HttpServer } from '../platform/http/http-server';
import { send, sendJson } from '../platform/http/messages';
import type { Metrics } from '../platform/telemetry';

/** For orchestrators and Prometheus. They need no token, and say nothing of any forum. */
export function serveProbes(http: HttpServer, metrics: Metrics, databases: readonly DataSource[]): void {
  const reachesDatabase = () =>
    databases[0]?.query('SELECT 1').then(
      () => true,
      () => false,
    ) ?? true;

  http.route('/healthz', (_, response) => sendJson(response, 200, { status: 'alive' }));
  http.route('/readyz', async (_, response) => {
    if (!http.started) sendJson(response, 503, { status: 'starting' });
    else if (await reachesDatabase()) sendJson(response, 200, { status: 'ready' });
    else sendJson(response, 503, { status: 'database unreachable' });
  });
  http.route('/metrics', async (_, response) => {
    send(response, 200, metrics.registry.contentType, await metrics.registry.metrics());
  });
}
