import { BREAK, type DocumentNode, visit } from 'graphql';
import { ApiError } from '../platform/errors';
import { Role, type Viewer } from '../platform/viewer';

const introspecting = new WeakMap<DocumentNode, boolean>();

/** What the gateway itself refuses, whichever transport the operation came by. */
export function checkOperation(document: DocumentNode, viewer: Viewer): void {
  if (viewer.role !== Role.ADMIN && introspects(document)) {
    throw new ApiError('FORBIDDEN', 'Introspection needs a token with the role ADMIN.', {
      http: { status: 403 },
    });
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
