import type { GraphQLSchema } from 'graphql';
import type { DataSource } from 'typeorm';
import type { Storage } from './database/data-source';
import type { Signals } from './database/signals';
import type { Peers } from './graphql/peers';
import type { Outbound } from './http/outbound';
import type { Plugin } from './plugins';
import type { Logger, Metrics } from './telemetry';

export interface ServiceDefinition extends Storage {
  /** Sequences whose numbers subscribers resume from. A restore moves them past any given out since the backup. */
  streamSequences?: readonly string[];
  /** Wires the service. It may ask its peers, but must not yet use the database. */
  create(dependencies: ServiceDependencies): Service | Promise<Service>;
}

export interface ServiceDependencies {
  /** This service's own schema. */
  database: DataSource;
  signals: Signals;
  peers: Peers;
  /** For calls to addresses that an admin has given. */
  outbound: Outbound;
  /** Where browsers reach Beadle, if the operator has said. */
  publicUrl: string | undefined;
  plugins: readonly Plugin[];
  logger: Logger;
  metrics: Metrics;
}

export interface Service {
  schema: GraphQLSchema;
  background?: readonly { start(): void; stop(): Promise<void> }[];
}
