import { LRUCache } from 'lru-cache';
import type { Repository } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { forumKey } from '../../../platform/collections';
import { readPage } from '../../../platform/database/pages';
import { inForum, lockKeys } from '../../../platform/database/queries';
import { ApiError } from '../../../platform/errors';
import type { Page, PageArgs } from '../../../platform/graphql/connection';
import { checkLimit, LIMITS } from '../../../platform/limits';
import type { Viewer } from '../../../platform/viewer';
import type { Diagnostic } from '../../../rules/read/diagnostics';
import { type Reading, readRuleset } from '../../../rules/read/read-ruleset';
import type { Catalogue } from '../catalogue/catalogue';
import { CompiledRuleset } from './compiled-ruleset';
import { DEFAULT_RULESET } from './default-ruleset';
import { Ruleset } from './ruleset.entity';

const COMPILED_KEPT = 500;

export class Rulesets {
  /** Read anew for every batch, which is what puts a ruleset in force at once on every replica. */
  private readonly latestVersion = sharedLoader(async (forumIds: readonly string[]) => {
    const rows = await this.rulesets.query<{ id: string; version: number | null }[]>(
      `SELECT id, (SELECT max(version) FROM beadle_inspection.ruleset WHERE forum_id = id) AS version
       FROM unnest($1::uuid[]) AS id`,
      [[...new Set(forumIds)]],
    );
    const versions = new Map(rows.map(({ id, version }) => [id, version]));
    return forumIds.map((id) => versions.get(id) ?? 0);
  });

  private readonly compiled = new LRUCache<string, CompiledRuleset, { forumId: string; version: number }>({
    max: COMPILED_KEPT,
    ignoreFetchAbort: true,
    fetchMethod: async (_key, _stale, { context: { forumId, version } }) =>
      this.compile((await this.find(forumId, version))?.source ?? ''),
  });

  constructor(
    private readonly rulesets: Repository<Ruleset>,
    private readonly catalogue: Catalogue,
  ) {}

  async inForce(forumId: string): Promise<{ version: number; compiled: CompiledRuleset }> {
    const version = await this.latestVersion.load(forumId);
    const compiled = await this.compiled.forceFetch(forumKey(forumId, version), {
      context: { forumId, version },
    });
    return { version, compiled };
  }

  /** Without a version, the one in force. */
  async find(forumId: string, wanted?: number | null): Promise<Ruleset | null> {
    const version = wanted ?? (await this.latestVersion.load(forumId));
    if (version === 0) return { forumId, version, source: DEFAULT_RULESET };
    return this.rulesets.findOneBy({ forumId, version });
  }

  history(viewer: Viewer, page: PageArgs): Promise<Page<Ruleset>> {
    return readPage(inForum(this.rulesets, viewer), 'version', page);
  }

  diagnose(source: string): Diagnostic[] {
    return this.read(source).diagnostics;
  }

  /** Throws INVALID_RULESET, with every diagnostic. */
  compile(source: string): CompiledRuleset {
    const { ruleset, diagnostics } = this.read(source);
    if (ruleset) return new CompiledRuleset(ruleset, this.catalogue.builtInConditionals);
    const errors = diagnostics.filter(({ severity }) => severity === 'ERROR');
    const count = errors.length === 1 ? 'an error' : `${errors.length} errors, the first`;
    const first = errors.map(
      ({ line, column, message }) => `at line ${line}, column ${column}: ${message}`,
    )[0];
    throw new ApiError('INVALID_RULESET', `The ruleset has ${count} ${first}`, { diagnostics });
  }

  async publish({ forumId, tokenId }: Viewer, source: string): Promise<Ruleset> {
    const compiled = this.compile(source);
    const published = await this.rulesets.manager.transaction(async (manager) => {
      await lockKeys(manager, 'ruleset', [forumId]);
      const version = ((await manager.maximum(Ruleset, 'version', { forumId })) ?? 0) + 1;
      const row = { forumId, version, source, publishedAt: new Date(), publishedBy: tokenId };
      await manager.insert(Ruleset, row);
      return row;
    });
    this.compiled.set(forumKey(forumId, published.version), compiled);
    return published;
  }

  private read(source: string): Reading {
    checkLimit('The ruleset', source.length, LIMITS.rulesetLength, 'characters');
    return readRuleset(source, this.catalogue);
  }
}
