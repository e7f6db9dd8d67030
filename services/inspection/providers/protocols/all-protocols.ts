import { splitAttribute, withoutArguments } from '../../../../rules/attribute-names';
import type { Protocol } from '../protocol';
import type { ProviderName, ProviderSettings } from '../provider.entity';
import { akismet } from './akismet';
import { openAi } from './open-ai';
import { perspective } from './perspective';
import { stopForumSpam } from './stop-forum-spam';

export const PROTOCOLS: Readonly<Record<ProviderName, Protocol>> = {
  perspective,
  openAi,
  akismet,
  stopForumSpam,
};

export function settingsOf(name: ProviderName, given: Partial<ProviderSettings> = {}): ProviderSettings {
  const unset = {
    key: null,
    batchSize: null,
    model: null,
    siteUrl: null,
    doNotStore: null,
    sendFeedback: null,
  };
  return { enabled: false, timeoutMs: 3000, ...unset, ...PROTOCOLS[name].defaults, ...given };
}

export function optionsOf(name: ProviderName): string[] {
  return ['enabled', 'timeoutMs', ...Object.keys(PROTOCOLS[name].defaults)];
}

/** The provider that an attribute is asked of, with the attribute's own name. */
export function providerOf(attribute: string): { protocol: Protocol; own: string } | undefined {
  const [name, own] = splitAttribute(withoutArguments(attribute));
  const protocol = Object.values(PROTOCOLS).find((each) => each.name === (name as ProviderName));
  return protocol && { protocol, own };
}
