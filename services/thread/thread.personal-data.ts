import { personalTable } from '../../platform/personal-data/personal-table';
import { ThreadRevisionRow, ThreadRow } from './thread.entity';

const STARTED = `facts ->> 'authorId' = :userId`;

/** A thread stays for those who replied in it. Its title is its starter's writing, and goes. */
export const THREAD_PERSONAL_DATA = [
  personalTable({
    entity: ThreadRevisionRow,
    kind: 'thread revision',
    where: `facts ->> 'title' IS NOT NULL AND entity_id IN (SELECT id FROM beadle_thread.thread WHERE forum_id = :forumId AND ${STARTED})`,
    clear: `facts = facts - 'title'`,
  }),
  personalTable({
    entity: ThreadRow,
    kind: 'thread',
    where: STARTED,
    exported: ({ id, facts }) => ({ id, ...facts }),
    clear: `facts = facts - 'title' - 'authorId'`,
  }),
];
