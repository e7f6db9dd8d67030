import type { Command } from 'commander';
import { within } from '../../platform/async/within';
import { OperatorError } from '../../platform/errors';
import { banner } from '../banner';

const SETTINGS_HELP = `
Settings, from the environment:
  PORT, HOST                      where to listen (4000, 127.0.0.1)
  DATABASE_URL                    an outside PostgreSQL, 15 or later (unset: an embedded one)
  BEADLE_DATA_DIR                 where the embedded PostgreSQL keeps its files (./data)
  BEADLE_ADMIN_TOKEN              the operator's token (unset: made at the first start, and shown once)
  BEADLE_PUBLIC_URL               the address that browsers use, if a proxy is in front
  BEADLE_PROXY_HOPS               how many proxies in front add to X-Forwarded-For (0)
  BEADLE_PLUGINS                  modules to load, separated by commas
  BEADLE_ALLOW_PRIVATE_ADDRESSES  whether providers and endpoints may be on a private network (false)
  BEADLE_REQUESTS_PER_MINUTE      for each token or session, or off (60000)
  BEADLE_STOP_DELAY_SECONDS       how long it goes on serving after SIGTERM, for a balancer to notice (0)
  BEADLE_LOG_LEVEL                debug, info, warn, error or silent (info)
  BEADLE_SERVICE_SECRET           for services run apart: the secret that they share
  BEADLE_SERVICE_URLS             for services run apart: post=http://host:port,user=…`;

/** Longer than requests and then deliveries are given, one after the other. */
const STOPPING_SECONDS = 45;

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run Beadle')
    .argument(
      '[services...]',
      'only these: gateway, accounts, post, thread, user, inspection, delivery, records',
    )
    .addHelpText('after', SETTINGS_HELP)
    .action(serve);
}

async function serve(only: string[]): Promise<void> {
  // Until it has started there is nothing to finish, and it may be waiting for other services.
  let onSignal: () => void = () => process.exit(0);
  // npm passes Ctrl-C on after the terminal has sent it, so one stop can be asked for twice.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => onSignal());

  // Loaded here, so that the other commands start quickly.
  const { readSettings } = await import('../../platform/settings.js');
  const settings = readSettings(process.env);
  const { startBeadle } = await import('../../gateway/start-beadle.js');
  const { collectDefaultMetrics } = await import('prom-client');

  const beadle = await startBeadle(settings, only);
  collectDefaultMetrics({ register: beadle.metrics.registry });
  const asked = new Promise<void>((resolve) => (onSignal = resolve));
  console.log(banner(beadle, settings));

  await asked;
  await within((settings.stopDelaySeconds + STOPPING_SECONDS) * 1000, beadle.stop(), () => {
    throw new OperatorError(
      `Some work had not ended after ${STOPPING_SECONDS} seconds. Another replica, or the next start, takes it up.`,
    );
  });
  process.exit(0);
}
