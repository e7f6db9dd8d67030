import { parse } from 'graphql';
import type { JsonObject } from '../platform/collections';
import type { Peers } from '../platform/graphql/peers';
import { loadPlugins } from '../platform/plugins';
import { readSettings } from '../platform/settings';
import { createLogger, Metrics } from '../platform/telemetry';
import { Role, SERVICE_VIEWER } from '../platform/viewer';
import { planLayout } from './layout';
import { wireServices } from './wire-services';

/** Every service with no database behind it: enough for their schemas, the catalogue and validation. */
export async function offlineServices(pluginList?: string): Promise<Peers> {
  const settings = readSettings({ BEADLE_PLUGINS: pluginList });
  const logger = createLogger('warn');
  const layout = planLayout([], await loadPlugins(settings.plugins, logger), settings);
  const { peers, hosted } = wireServices(layout, '', settings, logger, new Metrics());
  await Promise.all(hosted.map(({ create }) => create()));
  return peers;
}

/** Asks one of those services as an admin of no forum would. Returns the value of the operation's one field. */
export async function askOffline<Value>(
  services: Peers,
  name: string,
  query: string,
  variables?: JsonObject,
): Promise<Value> {
  return services.call<Value>(name, parse(query), variables, { ...SERVICE_VIEWER, role: Role.ADMIN });
}
