import { randomUUID } from 'node:crypto';
import type { DataSource, EntityManager } from 'typeorm';
import type { Actor } from '../../../platform/actor';
import { insertRows } from '../../../platform/database/insert-rows';
import { ApiError } from '../../../platform/errors';
import type { Viewer } from '../../../platform/viewer';
import { about, record } from '../record';
import { Forum } from './forum.entity';

export function requireOperator(viewer: Viewer, toDoWhat: string): void {
  if (viewer.operator) return;
  throw new ApiError(
    'FORBIDDEN',
    `Only the operator may ${toDoWhat}. The operator's token is BEADLE_ADMIN_TOKEN, or the one shown at the first start.`,
  );
}

export class Forums {
  constructor(private readonly database: DataSource) {}

  all(): Promise<Forum[]> {
    return this.database.manager.find(Forum, { order: { name: 'ASC' } });
  }

  /** The viewer's own forum, unless the operator names another. */
  async administeredBy(viewer: Viewer, name?: string | null): Promise<Forum> {
    const own = await this.database.manager.findOneByOrFail(Forum, { id: viewer.forumId });
    if (!name || name === own.name) return own;
    requireOperator(viewer, "manage another forum's accounts and tokens");
    const other = await this.database.manager.findOneBy(Forum, { name });
    if (!other) throw new ApiError('BAD_USER_INPUT', `There is no forum named ${JSON.stringify(name)}.`);
    return other;
  }

  async ensureDefault(manager: EntityManager): Promise<Forum> {
    return (await this.findOrCreate(manager, 'default', null)).forum;
  }

  async findOrCreate(
    manager: EntityManager,
    name: string,
    by: Actor | null,
  ): Promise<{ forum: Forum; created: boolean }> {
    if (!/^[a-z\d][a-z\d._-]{0,62}$/.test(name)) {
      const message = "A forum's name has 1 to 63 lower-case letters, digits, dots, hyphens or underscores.";
      throw new ApiError('BAD_USER_INPUT', message);
    }
    const id = randomUUID();
    await insertRows(manager, Forum, [{ id, name, createdAt: new Date() }], 'ignore');
    const forum = await manager.findOneByOrFail(Forum, { name });
    const created = forum.id === id;
    const subject = about('forum', { id, forumId: id });
    if (created)
      await record(manager, { by, action: 'createForum', subject, summary: `Created the forum "${name}".` });
    return { forum, created };
  }
}
