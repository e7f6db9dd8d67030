import type { IncomingMessage } from 'node:http';
import { type DocumentNode, type ExecutionResult, getOperationAST, Kind, visit } from 'graphql';
import { sharedLoader } from '../platform/async/batching';
import { isStream } from '../platform/async/streams';
import { ApiError } from '../platform/errors';
import type { Peers } from '../platform/graphql/peers';
import type { BoundSubgraph, SubgraphCall } from '../platform/graphql/serve-subgraph';
import type { Subgraph } from '../platform/graphql/subgraph';
import { SERVICE_VIEWER, type Viewer } from '../platform/viewer';
import { bearerToken, TOKENS } from './authenticator';
import { endedWhenRefused } from './stream-guard';

/** Does at a subgraph what Beadle's gateway would have done before it, for another router's client. */
export function admitRouters(peers: Peers) {
  // Not the gateway's Authenticator, which also takes sessions, and would see all clients at the router's address.
  const tokens = sharedLoader((secrets: readonly string[]) =>
    peers.call<(Viewer | null)[]>('accounts', TOKENS, { secrets }),
  );

  async function viewerOf({ headers }: IncomingMessage): Promise<Viewer> {
    if (!peers.names.includes('accounts'))
      throw new ApiError(
        'UNAVAILABLE',
        'To check tokens, this service needs accounts in BEADLE_SERVICE_URLS.',
      );
    const token = bearerToken(headers.authorization ?? '');
    if (!token)
      throw new ApiError('UNAUTHENTICATED', 'Send a token in the header "Authorization: Bearer <token>".');
    const viewer = await tokens.load(token);
    if (!viewer) throw new ApiError('UNAUTHENTICATED', 'The token is not known, or has been revoked.');
    return viewer;
  }

  async function admit(request: IncomingMessage, { document }: SubgraphCall): Promise<Viewer> {
    const viewer = await viewerOf(request);
    checkKeys(document);
    return viewer;
  }

  return (subgraph: Subgraph, request: IncomingMessage): BoundSubgraph => ({
    execute: (call) =>
      asksForSchema(call)
        ? subgraph.execute({ ...call, viewer: SERVICE_VIEWER })
        : admit(request, call).then((viewer) => subgraph.execute({ ...call, viewer }), asResult),

    subscribe: (call) =>
      admit(request, call).then(async (viewer) => {
        const results = await subgraph.subscribe({ ...call, viewer });
        // A token's rights never change, so only its revocation can end a stream.
        return isStream(results) ? endedWhenRefused(results, () => viewerOf(request)) : results;
      }, asResult),
  });
}

/** A router hands an error in a result on to its client. It takes any status but 200 for a broken subgraph. */
function asResult(error: unknown): ExecutionResult {
  if (error instanceof ApiError) return { errors: [error] };
  throw error;
}

/** A router that composes, or checks health, asks for no client. */
function asksForSchema({ document, operationName }: SubgraphCall): boolean {
  return !!getOperationAST(document, operationName)?.selectionSet.selections.every(
    (selection) => selection.kind === Kind.FIELD && ['_service', '__typename'].includes(selection.name.value),
  );
}

/** As `keepKeysRule`, but on every type, because only the router has the whole schema. */
function checkKeys(document: DocumentNode): void {
  visit(document, {
    Field({ alias, name }) {
      if (alias?.value === 'id' && name.value !== 'id')
        throw new ApiError('BAD_USER_INPUT', '"id" cannot be an alias. Choose another.');
    },
  });
}
