import { OperatorError } from '../platform/errors';
import { checkDistinct, type Plugin } from '../platform/plugins';
import type { ServiceDefinition } from '../platform/service';
import type { Settings } from '../platform/settings';
import { SERVICES } from './services';

const GATEWAY = 'gateway';

/** Which parts of Beadle this process hosts, and where the others are. */
export interface Layout {
  gateway: boolean;
  local: readonly ServiceDefinition[];
  /** Addresses by name. It may hold services that this release does not know. */
  remote: ReadonlyMap<string, string>;
  /** Set when other processes take part. */
  secret: string | undefined;
  plugins: readonly Plugin[];
}

/** With no names, everything. */
export function planLayout(names: readonly string[], plugins: readonly Plugin[], settings: Settings): Layout {
  const services = [...SERVICES, ...plugins.flatMap((plugin) => plugin.services ?? [])];
  const all = [GATEWAY, ...services.map(({ name }) => name)];
  checkDistinct(all);
  const stray = names.find((name) => !all.includes(name));
  if (stray !== undefined)
    throw new OperatorError(`There is no service "${stray}". Choose from ${all.join(', ')}.`);

  const hosted = names.length > 0 ? names : all;
  const local = services.filter(({ name }) => hosted.includes(name));
  const remote = new Map(
    [...settings.serviceUrls].filter(([name]) => name !== GATEWAY && !hosted.includes(name)),
  );
  const gateway = hosted.includes(GATEWAY);
  if (gateway && local.length === services.length && remote.size === 0)
    return { gateway, local, remote, plugins, secret: undefined };

  const callsOthers = [GATEWAY, 'inspection', 'delivery', 'records'].some((name) => hosted.includes(name));
  const unplaced = callsOthers
    ? services.filter(({ name }) => !hosted.includes(name) && !remote.has(name))
    : [];
  const missing = [
    !settings.serviceSecret && 'BEADLE_SERVICE_SECRET (one long random text, the same for every process)',
    !settings.databaseUrl && local.length > 0 && local.length < services.length && 'DATABASE_URL',
    unplaced.length > 0 &&
      `BEADLE_SERVICE_URLS with ${unplaced.map(({ name }) => `${name}=http://…`).join(',')}`,
  ].filter((setting) => setting !== false);
  if (missing.length > 0) throw new OperatorError(`To run services apart, set ${missing.join('; ')}.`);
  return { gateway, local, remote, plugins, secret: settings.serviceSecret };
}
