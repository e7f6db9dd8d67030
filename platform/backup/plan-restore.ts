import type { MigrationInterface } from 'typeorm';
import { OperatorError } from '../errors';
import type { ServiceDefinition } from '../service';
import type { Manifest } from './format';

export interface RestorePlan {
  manifest: Manifest;
  /** Each with only the migrations that it had run. */
  services: ServiceDefinition[];
  /** Schemas and tables to leave out if no migration makes them. */
  without: readonly string[];
}

const nameOf = (Migration: new () => MigrationInterface) => new Migration().name ?? Migration.name;

/** Refuses a backup whose tables this release, with its plugins, cannot make. */
export function planRestore(
  manifest: Manifest,
  known: readonly ServiceDefinition[],
  without: readonly string[],
): RestorePlan {
  const services = Object.entries(manifest.migrations).flatMap(([schema, applied]) => {
    const service = known.find(({ name }) => `beadle_${name}` === schema);
    if (!service && without.includes(schema)) return [];
    if (!service) {
      throw new OperatorError(
        `The backup holds ${schema}, which is a plugin's or a newer Beadle's. Name the plugin in BEADLE_PLUGINS, or leave its data out with --without ${schema}.`,
      );
    }
    const unknown = applied.find((name) => !service.migrations.map(nameOf).includes(name));
    if (unknown) {
      throw new OperatorError(
        `The backup is from a newer Beadle or plugin (${unknown}, in ${schema}). Restore it with that version.`,
      );
    }
    return { ...service, migrations: service.migrations.filter((each) => applied.includes(nameOf(each))) };
  });
  return { manifest, services, without };
}
