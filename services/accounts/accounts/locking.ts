import type { EntityManager } from 'typeorm';
import { lockKeys } from '../../../platform/database/queries';

/**
 * Every change to a forum's accounts, their links and their sessions takes this first. So two admins cannot
 * disable each other, a link is used once, and no session starts under a password that has just been replaced.
 */
export const lockAccounts = (manager: EntityManager, forumId: string) =>
  lockKeys(manager, 'named accounts', [forumId]);
