import { getStitchedSchemaFromSupergraphSdl } from '@graphql-tools/federation';
import type { ExecutionRequest, Executor } from '@graphql-tools/utils';
import { composeServices, compositionHasErrors } from '@theguild/federation-composition';
import { getOperationAST, type GraphQLSchema, OperationTypeNode, parse } from 'graphql';
import type { JsonObject } from '../platform/collections';
import { OperatorError } from '../platform/errors';
import type { Peers } from '../platform/graphql/peers';
import { subgraphPath } from '../platform/graphql/serve-subgraph';
import type { RequestContext } from '../platform/viewer';
import { usePlans } from './plans/use-plans';

const SDL = parse('query Sdl { _service { sdl } }');

export interface SubgraphSdl {
  name: string;
  sdl: string;
}

export function fetchSdls(peers: Peers): Promise<SubgraphSdl[]> {
  return Promise.all(
    peers.names
      .toSorted()
      .map(async (name) => ({ name, ...(await peers.callWhenUp<{ sdl: string }>(name, SDL)) })),
  );
}

export function composeSupergraph(subgraphs: readonly SubgraphSdl[]): string {
  // The addresses are those of docker-compose.yml, for other routers. This gateway goes by name.
  const result = composeServices(
    subgraphs.map(({ name, sdl }) => ({
      name,
      typeDefs: parse(sdl),
      url: `http://${name}:4000${subgraphPath(name)}`,
    })),
  );
  if (!compositionHasErrors(result)) return result.supergraphSdl;
  const reasons = result.errors.map(({ message }) => message.replace(/\s+/g, ' ')).join(' ');
  throw new OperatorError(`The subgraphs do not compose. Are all services of one version? ${reasons}`);
}

export function executableSupergraph(supergraphSdl: string, peers: Peers): GraphQLSchema {
  const schema = getStitchedSchemaFromSupergraphSdl({
    supergraphSdl,
    // A later mutation of the same request must not be shown an entity as an earlier one left it.
    batchDelegateOptions: { cache: false },
    onSubschemaConfig(config) {
      const name =
        peers.names.find((each) => each.toUpperCase() === config.name.toUpperCase()) ?? config.name;
      const executor = ({ document, variables, operationName, context }: ExecutionRequest<JsonObject>) => {
        const request = { document, variables, operationName, viewer: (context as RequestContext).viewer };
        const subscribes =
          getOperationAST(document, operationName)?.operation === OperationTypeNode.SUBSCRIPTION;
        return subscribes ? peers.subgraph(name).subscribe(request) : peers.subgraph(name).execute(request);
      };
      config.executor = executor as Executor;
    },
  });
  usePlans(schema, supergraphSdl, peers);
  return schema;
}
