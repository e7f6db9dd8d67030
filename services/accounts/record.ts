import type { EntityManager } from 'typeorm';
import type { Actor } from '../../platform/actor';
import { audit } from '../../platform/audit/audit';

interface Change {
  by: Actor | null;
  action: string;
  subject: { type: 'account' | 'token' | 'forum'; id: string; forumId: string };
  summary: string;
}

/** Who may get in is for admins alone to read. */
export function record(manager: EntityManager, { by, action, subject, summary }: Change): Promise<void> {
  return audit(manager, {
    forumId: subject.forumId,
    actor: by && { id: by.id, name: by.name },
    action,
    summary,
    adminOnly: true,
    details: { [`${subject.type}Id`]: subject.id },
  });
}

export const about = (type: Change['subject']['type'], { id, forumId }: { id: string; forumId: string }) => ({
  type,
  id,
  forumId,
});
