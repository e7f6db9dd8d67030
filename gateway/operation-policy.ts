import { BREAK, type DocumentNode, GraphQLError, type ValidationRule, visit } from 'graphql';
import { ApiError } from '../platform/errors';
import { Role, type Viewer } from '../platform/viewer';
import type { SubgraphSdl } from './supergraph';

const introspecting = new WeakMap<DocumentNode, boolean>();

/** What the gateway itself refuses, whichever transport the operation came by. */
export function checkOperation(document: DocumentNode, viewer: Viewer): void {
  if (viewer.role !== Role.ADMIN && introspects(document)) {
    throw new ApiError('FORBIDDEN', 'Introspection needs a token with the role ADMIN.');
  }
}

function introspects(document: DocumentNode): boolean {
  let found = introspecting.get(document);
  if (found === undefined) {
    found = false;
    visit(document, {
      Field({ name }) {
        found = name.value === '__schema' || name.value === '__type';
        return found ? BREAK : undefined;
      },
    });
    introspecting.set(document, found);
  }
  return found;
}

/** Subgraphs are joined by the result named `id`. Under an alias, another field would be taken for the key. */
export function keepKeysRule(subgraphs: readonly SubgraphSdl[]): ValidationRule {
  const entities = new Set(
    subgraphs.flatMap(({ sdl }) => Array.from(sdl.matchAll(/^type (\w+) @key/gm), ([, name]) => name)),
  );
  return (context) => ({
    Field(node) {
      const type = context.getParentType()?.name;
      if (node.alias?.value !== 'id' || node.name.value === 'id' || !entities.has(type)) return;
      context.reportError(
        new GraphQLError(`On ${type}, "id" cannot be an alias. Choose another.`, { nodes: node }),
      );
    },
  });
}
