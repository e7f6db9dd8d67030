import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type DataSource, type EntityManager, In, IsNull, type Repository } from 'typeorm';
import { indexBy } from '../../../platform/collections';
import { readPage } from '../../../platform/database/pages';
import { inForum, isUuid, lockKeys } from '../../../platform/database/queries';
import { ApiError } from '../../../platform/errors';
import type { Page, PageArgs } from '../../../platform/graphql/connection';
import { checkId } from '../../../platform/limits';
import { Role, TOKEN_TRUST_MS, type Viewer } from '../../../platform/viewer';
import type { Forum } from '../forums/forum.entity';
import type { Forums } from '../forums/forums';
import { Token } from './token.entity';
import type { IssuedToken, TokenInput } from './token.types';

const FROM_SETTING = 'BEADLE_ADMIN_TOKEN';

// A secret of 256 random bits cannot be guessed, so a slow hash would add nothing.
const newSecret = () => `beadle_${randomBytes(32).toString('base64url')}`;
const hashOf = (secret: string) => createHash('sha256').update(secret).digest('hex');

type Grant = Pick<Token, 'name' | 'role'> & Partial<Pick<Token, 'boardIds' | 'operator'>>;

export class Tokens {
  private readonly tokens: Repository<Token>;

  constructor(
    private readonly database: DataSource,
    private readonly forums: Forums,
  ) {
    this.tokens = database.getRepository(Token);
  }

  async authenticate(secrets: readonly string[]): Promise<(Viewer | null)[]> {
    const hashes = secrets.map(hashOf);
    const live = indexBy(
      await this.tokens.findBy({ hash: In(hashes), revokedAt: IsNull() }),
      ({ hash }) => hash,
    );
    return hashes.map((hash) => {
      const token = live.get(hash);
      if (!token) return null;
      const { id, name, role, forumId, boardIds, operator } = token;
      return { actor: { id, name }, role, forumId, boardIds, operator };
    });
  }

  async list(viewer: Viewer, forumName: string | null | undefined, page: PageArgs): Promise<Page<Token>> {
    const forum = await this.forums.administeredBy(viewer, forumName);
    return readPage(inForum(this.tokens, { ...viewer, forumId: forum.id }), 'position', page);
  }

  async issue(viewer: Viewer, { role, name, boardIds, forum }: TokenInput): Promise<IssuedToken> {
    if (boardIds && role !== Role.MODERATOR) {
      throw new ApiError('BAD_USER_INPUT', 'Only a moderator can be limited to boards.');
    }
    if (boardIds?.length === 0) {
      throw new ApiError('BAD_USER_INPUT', 'Name at least one board, or leave boardIds out for all boards.');
    }
    checkId('name', name);
    for (const id of boardIds ?? []) checkId('A board id', id);
    const owner = await this.forums.administeredBy(viewer, forum);
    return store(this.database.manager, owner, { role, name: name ?? role.toLowerCase(), boardIds });
  }

  issueForNewForum(name: string): Promise<IssuedToken> {
    return this.database.transaction(async (manager) => {
      const { forum, created } = await this.forums.findOrCreate(manager, name);
      if (!created) throw new ApiError('BAD_USER_INPUT', `There is already a forum named "${name}".`);
      return store(manager, forum, { role: Role.ADMIN, name: 'first admin' });
    });
  }

  async revoke(viewer: Viewer, id: string): Promise<Token> {
    const token = isUuid(id) ? await this.tokens.findOneBy({ id }) : null;
    if (!token || !(viewer.operator || token.forumId === viewer.forumId)) {
      throw new ApiError('BAD_USER_INPUT', 'There is no token with that id.');
    }
    if (token.operator && !viewer.operator) {
      throw new ApiError('FORBIDDEN', "Only the operator may revoke the operator's token.");
    }
    token.revokedAt ??= new Date();
    await this.tokens.update({ id }, { revokedAt: token.revokedAt });
    await sleep(TOKEN_TRUST_MS);
    return token;
  }

  /** Sees to it that the `default` forum exists and that the operator can get in. Returns a secret that it had to make. */
  ensureOperator(configured: string | null | undefined): Promise<string | null> {
    return this.database.transaction(async (manager) => {
      await lockKeys(manager, 'accounts', ['operator']);
      const { forum } = await this.forums.findOrCreate(manager, 'default');
      const grant = { role: Role.ADMIN, operator: true };
      if (!configured) {
        if (await manager.existsBy(Token, { operator: true, revokedAt: IsNull() })) return null;
        return (await store(manager, forum, { ...grant, name: 'operator' })).secret;
      }

      const known = await manager.findOneBy(Token, { hash: hashOf(configured) });
      if (known && (known.revokedAt || !known.operator)) {
        const problem = known.revokedAt ? 'has been revoked' : 'is a token issued for another purpose';
        throw new ApiError(
          'BAD_USER_INPUT',
          `${FROM_SETTING} ${problem}. Set it to a new secret, or unset it.`,
        );
      }
      if (known) return null;
      // Changing the setting is how a leaked value is retired.
      await manager.delete(Token, { operator: true, name: FROM_SETTING, revokedAt: IsNull() });
      await store(manager, forum, { ...grant, name: FROM_SETTING }, configured);
      return null;
    });
  }
}

async function store(
  manager: EntityManager,
  forum: Forum,
  grant: Grant,
  secret = newSecret(),
): Promise<IssuedToken> {
  const token = manager.create(Token, {
    id: randomUUID(),
    forumId: forum.id,
    hash: hashOf(secret),
    operator: false,
    createdAt: new Date(),
    ...grant,
  });
  await manager.insert(Token, token);
  return { secret, token, forum };
}
