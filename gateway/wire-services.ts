import type { GraphQLSchema } from 'graphql';
import { createDataSource } from '../platform/database/data-source';
import { Signals } from '../platform/database/signals';
import { CallGate } from '../platform/graphql/call-gate';
import { Peers } from '../platform/graphql/peers';
import { remoteSubgraph } from '../platform/graphql/remote-subgraph';
import { localSubgraph, type Subgraph } from '../platform/graphql/subgraph';
import { Outbound } from '../platform/http/outbound';
import type { Settings } from '../platform/settings';
import type { Logger, Metrics } from '../platform/telemetry';
import type { Layout } from './layout';

/** Joins a layout's services to each other. Nothing is connected or created until the caller says so. */
export function wireServices(
  { local, remote, plugins, secret = '' }: Layout,
  databaseUrl: string,
  settings: Settings,
  logger: Logger,
  metrics: Metrics,
) {
  const subgraphs = new Map<string, Subgraph>(
    [...remote].map(([name, url]) => [name, remoteSubgraph(name, url, secret)]),
  );
  const peers = new Peers(subgraphs, logger, metrics);
  const outbound = new Outbound(settings);
  const calls = new CallGate();
  const signals = new Signals(databaseUrl, logger);

  const hosted = local.map((definition) => {
    const own = logger.child({ service: definition.name });
    const database = createDataSource(definition, databaseUrl, own, metrics);
    let provide: (schema: GraphQLSchema) => void;
    const subgraph = calls.before(localSubgraph(new Promise((resolve) => (provide = resolve)), own));
    subgraphs.set(definition.name, subgraph);

    async function create() {
      const service = await definition.create({
        database,
        signals,
        peers,
        outbound,
        publicUrl: settings.publicUrl,
        plugins,
        logger: own,
        metrics,
      });
      provide(service.schema);
      return service;
    }
    return { definition, database, subgraph, create };
  });
  return { peers, signals, calls, hosted };
}
