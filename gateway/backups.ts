import type { Writable } from 'node:stream';
import { backUp } from '../platform/backup/back-up';
import { BackupReader } from '../platform/backup/backup-reader';
import type { BackupSummary } from '../platform/backup/format';
import { planRestore } from '../platform/backup/plan-restore';
import { restore } from '../platform/backup/restore';
import { checkServer } from '../platform/database/check-server';
import { startEmbeddedPostgres } from '../platform/database/embedded/embedded-postgres';
import { findRunningServer, hasEmbeddedPostgres } from '../platform/database/embedded/running-server';
import { OperatorError } from '../platform/errors';
import { loadPlugins } from '../platform/plugins';
import type { Settings } from '../platform/settings';
import { createLogger } from '../platform/telemetry';
import { SERVICES } from './services';

/** Backs up the database that `beadle serve` would use with these settings, whether or not one is running. */
export async function backUpBeadle(settings: Settings, output: Writable): Promise<BackupSummary> {
  const { databaseUrl, dataDirectory } = settings;
  if (databaseUrl) return backUp(databaseUrl, output);
  if (!hasEmbeddedPostgres(dataDirectory))
    throw new OperatorError(`There is no database in ${dataDirectory}. Set BEADLE_DATA_DIR or DATABASE_URL.`);
  const running = await findRunningServer(dataDirectory);
  return running ? backUp(running, output) : withEmbedded(settings, (url) => backUp(url, output));
}

export async function restoreBeadle(
  settings: Settings,
  file: { name: string; open(): AsyncIterable<Buffer> },
  without: readonly string[],
): Promise<BackupSummary> {
  const logger = createLogger(settings.logLevel);
  const plugins = await loadPlugins(settings.plugins, logger);
  const services = [...SERVICES, ...plugins.flatMap((plugin) => plugin.services ?? [])];

  const backup = new BackupReader(file.name, file.open());
  const plan = await backup
    .manifest()
    .then((manifest) => planRestore(manifest, services, without))
    .catch(async (error: unknown) => {
      throw await backup.blame(error);
    });

  if (!settings.databaseUrl) return withEmbedded(settings, (url) => restore(url, backup, plan, logger));
  await checkServer(settings.databaseUrl);
  return restore(settings.databaseUrl, backup, plan, logger);
}

async function withEmbedded<Result>(
  { dataDirectory, logLevel }: Settings,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const embedded = await startEmbeddedPostgres(dataDirectory, createLogger(logLevel));
  try {
    return await work(embedded.url);
  } finally {
    await embedded.stop();
  }
}
