import type { EntityManager } from 'typeorm';
import { insertRows } from '../../../platform/database/insert-rows';
import { hashOf, newSecret } from '../secrets';
import { Invitation } from './invitation.entity';

const LINK_LIFE_MS = 3 * 24 * 3_600_000;

/** The secret is in the fragment, which browsers send to no server and so to no log. */
export async function issueLink(
  manager: EntityManager,
  { id, forumId, firstAdmin = false }: { id: string; forumId: string; firstAdmin?: boolean },
): Promise<{ path: string; expiresAt: Date }> {
  const secret = newSecret();
  const expiresAt = new Date(Date.now() + LINK_LIFE_MS);
  await insertRows(
    manager,
    Invitation,
    [{ id, forumId, firstAdmin, expiresAt, hash: hashOf(secret) }],
    'replace',
  );
  return { path: `/invitation#${secret}`, expiresAt };
}
