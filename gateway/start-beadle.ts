import { parse } from 'graphql';
import { checkServer } from '../platform/database/check-server';
import { migrate } from '../platform/database/data-source';
import { startEmbeddedPostgres } from '../platform/database/embedded/embedded-postgres';
import { serveSubgraph, subgraphPath } from '../platform/graphql/serve-subgraph';
import { HttpServer } from '../platform/http/http-server';
import { loadPlugins } from '../platform/plugins';
import type { Settings } from '../platform/settings';
import { createLogger, type Logger, Metrics } from '../platform/telemetry';
import { startGateway } from './gateway';
import { type Layout, planLayout } from './layout';
import { admitRouters } from './other-routers';
import { Probes } from './probes';
import { wireServices } from './wire-services';

const ENSURE_OPERATOR = parse('mutation EnsureOperator($secret: String) { ensureOperator(secret: $secret) }');
const INVITE_FIRST_ADMIN = parse('mutation InviteFirstAdmin { inviteFirstAdmin }');

export interface Beadle {
  url: string;
  layout: Layout;
  metrics: Metrics;
  /** Set only at the start that made it. */
  newAdminToken: string | null;
  /** Set while the operator has no account that can sign in. */
  firstAdminLink: string | null;
  stop(): Promise<void>;
}

type OnStop = (step: () => Promise<unknown>) => void;

/** Starts the named parts of Beadle, or all of them. If it cannot, it leaves nothing running. */
export async function startBeadle(settings: Settings, only: readonly string[] = []): Promise<Beadle> {
  const logger = createLogger(settings.logLevel);
  const layout = planLayout(only, await loadPlugins(settings.plugins, logger), settings);
  const metrics = new Metrics();
  const http = new HttpServer(logger, metrics);
  const probes = new Probes(http, metrics, layout);

  const steps: (() => Promise<unknown>)[] = [];
  const onStop: OnStop = (step) => steps.unshift(step);
  async function stop(): Promise<void> {
    await probes.announceStop(settings.stopDelaySeconds);
    await http.close();
    for (const step of steps.splice(0)) await step();
  }

  try {
    // First, so that a busy port is found before anything has been created.
    const url = await http.listen(settings.host, settings.port);
    const databaseUrl = layout.local.length > 0 ? await openDatabase(settings, logger, onStop) : '';
    const { peers, signals, calls, hosted } = wireServices(layout, databaseUrl, settings, logger, metrics);
    const forRouter = admitRouters(peers);
    if (databaseUrl) onStop(probes.watchDatabase(databaseUrl));

    for (const { definition, database, subgraph } of hosted) {
      await database.initialize();
      onStop(() => database.destroy());
      await migrate(database, definition);
      if (layout.secret)
        http.route(subgraphPath(definition.name), serveSubgraph(subgraph, layout.secret, forRouter));
    }
    if (hosted.length > 0) {
      await signals.start();
      onStop(() => signals.stop());
    }
    const services = await Promise.all(hosted.map(({ create }) => create()));
    // Stopping runs backwards: the gateway, all workers together, the calls that are left, and only then the database.
    onStop(() => calls.close());
    const background = services.flatMap((service) => service.background ?? []);
    for (const work of background) work.start();
    onStop(() => Promise.all(background.map((work) => work.stop())));
    if (layout.gateway) onStop(await startGateway(http, peers, settings, logger, metrics));
    const linkPath =
      layout.gateway && (await peers.callWhenUp<string | null>('accounts', INVITE_FIRST_ADMIN));
    const firstAdminLink = linkPath ? (settings.publicUrl ?? url) + linkPath : null;

    // Last, so that nothing can fail between making the token and showing it.
    const newAdminToken = layout.local.some(({ name }) => name === 'accounts')
      ? await peers.call<string | null>('accounts', ENSURE_OPERATOR, { secret: settings.adminToken })
      : null;
    http.started = true;
    return { url, layout, metrics, newAdminToken, firstAdminLink, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function openDatabase(
  { databaseUrl, dataDirectory }: Settings,
  logger: Logger,
  onStop: OnStop,
): Promise<string> {
  if (databaseUrl) {
    await checkServer(databaseUrl);
    return databaseUrl;
  }
  const embedded = await startEmbeddedPostgres(dataDirectory, logger);
  onStop(() => embedded.stop());
  return embedded.url;
}
