import { LRUCache } from 'lru-cache';
import type { Repository } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { audit } from '../../../platform/audit/audit';
import { forumKey } from '../../../platform/collections';
import { readPage } from '../../../platform/database/pages';
import { inForum, lockKeys } from '../../../platform/database/queries';
import { asJson, read } from '../../../platform/database/statements';
import { ApiError } from '../../../platform/errors';
import type { Page, PageArgs } from '../../../platform/graphql/connection';
import type { Peers } from '../../../platform/graphql/peers';
import { checkLimit, checkShortText, LIMITS } from '../../../platform/limits';
import type { Viewer } from '../../../platform/viewer';
import type { Diagnostic, Diagnostics } from '../../../rules/read/diagnostics';
import { readRuleset } from '../../../rules/read/read-ruleset';
import { armBreakers } from '../breakers/arm-breakers';
import type { Catalogue } from '../catalogue/catalogue';
import type { Providers } from '../providers/providers';
import { CompiledRuleset } from './compiled-ruleset';
import { warnOfUndeliverable } from './delivery-warnings';
import { checkExamples } from './examples';
import { Ruleset } from './ruleset.entity';
import { STARTER_RULESET } from './starter-ruleset';

const COMPILED_KEPT = 500;

interface Read {
  compiled: CompiledRuleset | null;
  diagnostics: Diagnostics;
}

interface Publishing {
  basedOn?: number | null;
  comment?: string | null;
  restores?: number;
}

export class Rulesets {
  /** Read anew for every batch, which is what puts a ruleset in force at once on every replica. */
  private readonly latestVersion = sharedLoader(async (forumIds: readonly string[]) => {
    const rows = await read<{ id: string; version: number | null }>(
      this.rulesets.manager,
      `SELECT id, (SELECT max(version) FROM beadle_inspection.ruleset WHERE forum_id = id::uuid) AS version
       FROM jsonb_array_elements_text($1) AS id`,
      [asJson([...new Set(forumIds)])],
    );
    const versions = new Map(rows.map(({ id, version }) => [id, version]));
    return forumIds.map((id) => versions.get(id) ?? 0);
  });

  private readonly compiled = new LRUCache<string, CompiledRuleset, { forumId: string; version: number }>({
    max: COMPILED_KEPT,
    ignoreFetchAbort: true,
    // It was valid when it was published. Whatever no longer is, is skipped, and the rest goes on.
    fetchMethod: async (_key, _stale, { context: { forumId, version } }) => {
      const { source = '', pluginNames } = (await this.find(forumId, version)) ?? {};
      const { compiled, diagnostics } = this.read(source, pluginNames);
      if (!compiled) throw invalid(diagnostics);
      return compiled;
    },
  });

  constructor(
    private readonly rulesets: Repository<Ruleset>,
    private readonly catalogue: Catalogue,
    private readonly providers: Providers,
    private readonly peers: Peers,
  ) {}

  async inForce(forumId: string): Promise<{ version: number; compiled: CompiledRuleset }> {
    const version = await this.latestVersion.load(forumId);
    return { version, compiled: await this.version(forumId, version) };
  }

  version(forumId: string, version: number): Promise<CompiledRuleset> {
    return this.compiled.forceFetch(forumKey(forumId, version), { context: { forumId, version } });
  }

  /** Without a version, the one in force. */
  async find(forumId: string, wanted?: number | null): Promise<Ruleset | null> {
    const version = wanted ?? (await this.latestVersion.load(forumId));
    if (version === 0) return { forumId, version, source: STARTER_RULESET };
    return this.rulesets.findOneBy({ forumId, version });
  }

  history(viewer: Viewer, page: PageArgs): Promise<Page<Ruleset>> {
    return readPage(inForum(this.rulesets, viewer), 'version', page);
  }

  async diagnose(forumId: string, source: string): Promise<Diagnostic[]> {
    const { diagnostics } = await this.check(source, await this.formerNames(forumId));
    if (forumId) {
      await this.providers.warnOfThoseOff(forumId, diagnostics);
      await warnOfUndeliverable(this.peers, forumId, diagnostics);
    }
    return diagnostics.inSourceOrder();
  }

  /** Throws INVALID_RULESET, with every diagnostic. Its examples are not run. */
  async compileDraft(forumId: string, source: string): Promise<CompiledRuleset> {
    return valid(this.read(source, await this.formerNames(forumId)));
  }

  async draftOrInForce(forumId: string, source: string | null | undefined): Promise<CompiledRuleset> {
    return typeof source === 'string'
      ? this.compileDraft(forumId, source)
      : (await this.inForce(forumId)).compiled;
  }

  async publish(
    { forumId, actor }: Viewer,
    source: string,
    { basedOn, comment, restores }: Publishing,
  ): Promise<Ruleset> {
    checkShortText('comment', comment);
    const formerNames = await this.formerNames(forumId);
    const compiled = valid(await this.check(source, formerNames));
    const pluginNames = [...new Set([...formerNames, ...this.catalogue.pluginNames])];
    const published = await this.rulesets.manager.transaction(async (manager) => {
      await lockKeys(manager, 'ruleset', [forumId]);
      const latest = await manager.findOne(Ruleset, { where: { forumId }, order: { version: 'DESC' } });
      if (typeof basedOn === 'number' && basedOn !== (latest?.version ?? 0)) throw overtaken(basedOn, latest);

      const version = (latest?.version ?? 0) + 1;
      const details = { version, comment: comment?.trim() || null, restores };
      const row = {
        forumId,
        source,
        pluginNames,
        publishedAt: new Date(),
        publishedBy: actor.id,
        publisherName: actor.name,
        ...details,
      };
      await manager.insert(Ruleset, row);
      await armBreakers(manager, { forumId, actor }, source, compiled.conditionals);
      const deed =
        restores === undefined
          ? { action: 'publishRuleset', summary: `Published version ${version} of the ruleset` }
          : {
              action: 'rollBackRuleset',
              summary: `Rolled the ruleset back to version ${restores}, as version ${version}`,
            };
      await audit(manager, { forumId, actor, details, ...deed });
      return row;
    });
    this.compiled.set(forumKey(forumId, published.version), compiled);
    return published;
  }

  /** Checking a file with no server behind it is done for no forum. */
  private async formerNames(forumId: string): Promise<string[]> {
    const latest =
      forumId &&
      (await this.rulesets.findOne({
        select: { pluginNames: true },
        where: { forumId },
        order: { version: 'DESC' },
      }));
    return (latest && latest.pluginNames) || [];
  }

  private async check(source: string, formerNames: readonly string[]): Promise<Read> {
    const read = this.read(source, formerNames);
    if (read.compiled) await checkExamples(read.compiled, read.diagnostics);
    return read;
  }

  private read(source: string, formerNames: readonly string[] = []): Read {
    checkLimit('The ruleset', source.length, LIMITS.rulesetLength, 'characters');
    const gone = formerNames.filter((name) => !this.catalogue.pluginNames.includes(name));
    const { ruleset, diagnostics } = readRuleset(source, this.catalogue, gone);
    return { compiled: ruleset && new CompiledRuleset(ruleset, this.catalogue), diagnostics };
  }
}

function overtaken(basedOn: number, latest: Ruleset | null): ApiError {
  const version = latest?.version ?? 0;
  if (basedOn > version || basedOn < 0)
    return new ApiError('BAD_USER_INPUT', `There is no version ${basedOn} to be based on.`);
  const message = `${latest?.publisherName ?? 'Someone'} has published version ${version} since version ${basedOn}, which yours is based on. Look at their change first.`;
  return new ApiError('CONFLICT', message, { version });
}

function valid({ compiled, diagnostics }: Read): CompiledRuleset {
  if (!compiled || diagnostics.hasErrors) throw invalid(diagnostics);
  return compiled;
}

function invalid(found: Diagnostics): ApiError {
  const diagnostics = found.inSourceOrder();
  const errors = diagnostics.filter(({ severity }) => severity === 'ERROR');
  const count = errors.length === 1 ? 'an error' : `${errors.length} errors, the first`;
  const first = errors.map(({ line, column, message }) => `at line ${line}, column ${column}: ${message}`)[0];
  return new ApiError('INVALID_RULESET', `The ruleset has ${count} ${first}`, { diagnostics });
}
