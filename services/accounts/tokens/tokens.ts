import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type DataSource, type EntityManager, In, IsNull, type Repository } from 'typeorm';
import type { Actor } from '../../../platform/actor';
import { indexBy } from '../../../platform/collections';
import { readPage } from '../../../platform/database/pages';
import { inForum, isUuid, lockKeys } from '../../../platform/database/queries';
import { ApiError } from '../../../platform/errors';
import type { Page, PageArgs } from '../../../platform/graphql/connection';
import { checkId } from '../../../platform/limits';
import { Role, TOKEN_TRUST_MS, type Viewer } from '../../../platform/viewer';
import type { Forum } from '../forums/forum.entity';
import type { Forums } from '../forums/forums';
import { about, record } from '../record';
import { checkRights, describeRights } from '../rights';
import { hashOf, newSecret } from '../secrets';
import { Token } from './token.entity';
import type { IssuedToken, TokenInput } from './token.types';

const FROM_SETTING = 'BEADLE_ADMIN_TOKEN';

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
    checkRights({ role, boardIds });
    checkId('name', name);
    const owner = await this.forums.administeredBy(viewer, forum);
    const grant = { role, name: name ?? role.toLowerCase(), boardIds };
    return this.database.transaction((manager) => store(manager, viewer.actor, owner, grant));
  }

  issueForNewForum({ actor }: Viewer, name: string): Promise<IssuedToken> {
    return this.database.transaction(async (manager) => {
      const { forum, created } = await this.forums.findOrCreate(manager, name, actor);
      if (!created) throw new ApiError('BAD_USER_INPUT', `There is already a forum named "${name}".`);
      return store(manager, actor, forum, { role: Role.ADMIN, name: 'first admin' });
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
    await this.database.transaction(async (manager) => {
      const { affected } = await manager.update(
        Token,
        { id, revokedAt: IsNull() },
        { revokedAt: token.revokedAt },
      );
      if (affected) await recordRevocation(manager, viewer.actor, token);
    });
    await sleep(TOKEN_TRUST_MS);
    return token;
  }

  /** Sees to it that the `default` forum exists and that the operator can get in. Returns a secret that it had to make. */
  ensureOperator(configured: string | null | undefined): Promise<string | null> {
    return this.database.transaction(async (manager) => {
      await lockKeys(manager, 'accounts', ['operator']);
      const forum = await this.forums.ensureDefault(manager);
      const grant = { role: Role.ADMIN, operator: true };
      if (!configured) {
        if (await manager.existsBy(Token, { operator: true, revokedAt: IsNull() })) return null;
        return (await store(manager, null, forum, { ...grant, name: 'operator' })).secret;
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
      for (const old of await manager.findBy(Token, {
        operator: true,
        name: FROM_SETTING,
        revokedAt: IsNull(),
      })) {
        await manager.delete(Token, old.id);
        await recordRevocation(manager, null, old);
      }
      await store(manager, null, forum, { ...grant, name: FROM_SETTING }, configured);
      return null;
    });
  }
}

async function store(
  manager: EntityManager,
  by: Actor | null,
  forum: Forum,
  grant: Grant,
  secret = `beadle_${newSecret()}`,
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
  const summary = `Issued the token "${token.name}" with the role ${describeRights(token)}.`;
  await record(manager, { by, action: 'createToken', subject: about('token', token), summary });
  return { secret, token, forum };
}

function recordRevocation(manager: EntityManager, by: Actor | null, token: Token): Promise<void> {
  const summary = `Revoked the token "${token.name}".`;
  return record(manager, { by, action: 'revokeToken', subject: about('token', token), summary });
}
