import { LRUCache } from 'lru-cache';
import { In } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { audit } from '../../../platform/audit/audit';
import { forumKey, groupBy } from '../../../platform/collections';
import { insertRows } from '../../../platform/database/insert-rows';
import { lockKeys } from '../../../platform/database/queries';
import type { Viewer } from '../../../platform/viewer';
import { type Diagnostics, quoted } from '../../../rules/read/diagnostics';
import { retrySoon } from '../completing/next-attempt';
import { Channel, type ChannelDependencies } from './channel';
import { describeFailure, lineTo } from './line';
import { ProviderFailure } from './protocol';
import { PROTOCOLS, settingsOf } from './protocols/all-protocols';
import { type ProviderName, ProviderRow } from './provider.entity';
import { changedSettings, type ProviderInput } from './provider.input';

const CHANNELS_KEPT = 1000;

/** Each forum's providers. The settings are read anew for every batch, so a change holds at once on every replica. */
export class Providers {
  private readonly channels = new LRUCache<string, Channel>({ max: CHANNELS_KEPT });

  private readonly loader = sharedLoader(async (forumIds: readonly string[]) => {
    const rows = groupBy(
      await this.use.providers.findBy({ forumId: In([...new Set(forumIds)]) }),
      ({ forumId }) => forumId,
    );
    return forumIds.map((forumId) => rows.get(forumId) ?? []);
  });

  constructor(private readonly use: ChannelDependencies) {}

  async find(forumId: string, name: ProviderName): Promise<ProviderRow | undefined> {
    return (await this.loader.load(forumId)).find((row) => row.name === name);
  }

  /** Undefined while it is off. */
  async channel(forumId: string, name: ProviderName): Promise<Channel | undefined> {
    const row = await this.find(forumId, name);
    if (!row?.settings.enabled) return undefined;
    const key = forumKey(forumId, `${name} ${row.version}`);
    const channel = this.channels.get(key) ?? new Channel(PROTOCOLS[name], row, this.use);
    this.channels.set(key, channel);
    return channel;
  }

  /** It closes the circuit breaker too, and has what waited asked again. */
  async configure({ forumId, actor }: Viewer, name: ProviderName, input: ProviderInput): Promise<void> {
    await this.use.providers.manager.transaction(async (manager) => {
      await lockKeys(manager, 'provider', [forumId]);
      const before = await manager.findOneBy(ProviderRow, { forumId, name });
      const settings = changedSettings(name, before?.settings ?? {}, input, this.use.outbound);
      const fresh = { failures: 0, pausedUntil: new Date(0), lastError: null, lastErrorAt: null };
      const row = {
        forumId,
        name,
        spentUntil: new Date(0),
        ...fresh,
        settings,
        version: (before?.version ?? 0) + 1,
      };
      await insertRows(manager, ProviderRow, [row], 'replace');
      await retrySoon(manager, forumId);

      const { key, ...shown } = input;
      await audit(manager, {
        ...{ forumId, actor, action: 'configureProvider', adminOnly: true },
        summary: `Changed the settings of ${PROTOCOLS[name].title}`,
        details: { provider: name, ...shown, ...(key !== undefined && { keyChanged: true }) },
      });
    });
  }

  /** Asks whether or not it is on, and past the limits, which must not hide whether a mended setting works. Null if all is well. */
  async problemWith(forumId: string, name: ProviderName): Promise<string | null> {
    const row = await this.find(forumId, name);
    if (!row) return 'Save its settings first.';
    const settings = settingsOf(name, row.settings);
    const missing = PROTOCOLS[name].requires(settings).find((option) => settings[option] === null);
    if (missing) return `Set its ${missing} first.`;
    try {
      await PROTOCOLS[name].test(lineTo(settings, this.use.outbound));
      return null;
    } catch (error) {
      if (error instanceof ProviderFailure) return describeFailure(error, settings);
      throw error;
    }
  }

  /** A rule on a provider that is off is valid, but never acts. */
  async warnOfThoseOff(forumId: string, diagnostics: Diagnostics): Promise<void> {
    for (const { name, title } of Object.values(PROTOCOLS)) {
      const [attribute, at] = [...diagnostics.mentions].find(([each]) => each.startsWith(`${name}:`)) ?? [];
      if (!at || (await this.channel(forumId, name))) continue;
      const message = `${title} is off, so ${quoted(attribute ?? '')} is unknown. An admin can switch it on under Providers.`;
      diagnostics.warn(at, 'PROVIDER_OFF', message);
    }
  }
}
