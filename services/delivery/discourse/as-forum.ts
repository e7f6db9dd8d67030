import type { DocumentNode } from 'graphql';
import type { JsonObject } from '../../../platform/collections';
import type { Peers } from '../../../platform/graphql/peers';
import { Role } from '../../../platform/viewer';
import type { EndpointRow } from '../endpoints/endpoint.entity';

/** Calls a service with the rights of the forum's own token, as a plugin inside Discourse would. */
export function asForum(peers: Peers, { id, forumId }: EndpointRow) {
  const viewer = {
    role: Role.FORUM,
    forumId,
    actor: { id, name: 'Discourse' },
    boardIds: null,
    operator: false,
  };
  return <Value>(service: string, document: DocumentNode, variables: JsonObject) =>
    peers.call<Value>(service, document, variables, viewer);
}
