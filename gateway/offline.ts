import type { Peers } from '../platform/graphql/peers';
import { readSettings } from '../platform/settings';
import { createLogger, Metrics } from '../platform/telemetry';
import { planLayout } from './layout';
import { SERVICES } from './services';
import { wireServices } from './wire-services';

/** Every service with no database behind it: enough for their schemas, the catalogue and validation. */
export async function offlineServices(): Promise<Peers> {
  const layout = planLayout([], SERVICES, readSettings({}));
  const { peers, hosted } = wireServices(layout, '', createLogger('warn'), new Metrics());
  await Promise.all(hosted.map(({ create }) => create()));
  return peers;
}
