import 'reflect-metadata';
import { Field, Int, ObjectType, registerEnumType } from 'type-graphql';
import { optionsOf, PROTOCOLS, settingsOf } from './protocols/all-protocols';
import { ProviderName, type ProviderRow } from './provider.entity';

registerEnumType(ProviderName, {
  name: 'ProviderName',
  description: 'An outside service that can assess posts or users.',
  valuesConfig: {
    PERSPECTIVE: { description: "Google's Perspective API, or a server that speaks it: `perspective:*`." },
    OPEN_AI: { description: 'An OpenAI-compatible moderation endpoint: `openAi:*`.' },
    AKISMET: { description: 'Akismet: `akismet:*`.' },
    STOP_FORUM_SPAM: { description: 'StopForumSpam: `stopForumSpam:*`.' },
  },
});

export enum ProviderState {
  OFF = 'OFF',
  ON = 'ON',
  FAILING = 'FAILING',
  PAUSED = 'PAUSED',
}
registerEnumType(ProviderState, {
  name: 'ProviderState',
  description: 'How a provider is doing.',
  valuesConfig: {
    OFF: { description: 'Nothing is sent to it.' },
    ON: { description: 'It has not failed since its last answer.' },
    FAILING: { description: 'Its latest request failed.' },
    PAUSED: {
      description: 'It is not asked for now: its circuit breaker is open, or it has asked Beadle to wait.',
    },
  },
});

@ObjectType({
  simpleResolvers: true,
  description: "A forum's settings for one outside service. An option that it lacks is null.",
})
export class Provider {
  @Field(() => ProviderName, { description: 'Which.' }) name!: ProviderName;
  @Field(() => String, { description: 'Its name for people.' }) title!: string;
  @Field(() => String, { description: 'The assessment whose attributes it gives.' }) assessment!: string;
  @Field(() => [String], { description: 'The fields of `ProviderInput` that it takes.' }) options!: string[];
  @Field(() => Boolean, { description: 'Whether it may be asked.' }) enabled!: boolean;
  @Field(() => String, { description: 'Where it is asked.' }) baseUrl!: string;
  @Field(() => String, { description: "The service's own address." }) defaultBaseUrl!: string;
  @Field(() => Boolean, { description: 'Whether a key is stored.' }) hasKey!: boolean;
  @Field(() => Int, { description: 'How long one request may take.' }) timeoutMs!: number;
  @Field(() => Int, { description: 'The most requests in any minute.' }) requestsPerMinute!: number;
  @Field(() => Int, { nullable: true, description: 'The most questions in one request.' }) batchSize!:
    number | null;
  @Field(() => String, { nullable: true, description: 'The model asked for.' }) model!: string | null;
  @Field(() => String, { nullable: true, description: "The forum's address." }) siteUrl!: string | null;
  @Field(() => Boolean, { nullable: true, description: 'Whether it is asked not to keep the text.' })
  doNotStore!: boolean | null;
  @Field(() => Boolean, { nullable: true, description: "Whether it is sent moderators' corrections." })
  sendFeedback!: boolean | null;
  @Field(() => ProviderState, { description: 'How it is doing.' }) state!: ProviderState;
  @Field(() => Date, { nullable: true, description: 'While it is paused: until when.' })
  pausedUntil!: Date | null;
  @Field(() => String, { nullable: true, description: 'Its latest failure since its settings changed.' })
  lastError!: string | null;
  @Field(() => Date, { nullable: true, description: 'When that was.' }) lastErrorAt!: Date | null;
}

@ObjectType({ simpleResolvers: true, description: 'The result of asking a provider something harmless.' })
export class ProviderTest {
  @Field(() => Boolean, { description: 'Whether it gave a sound answer.' }) ok!: boolean;
  @Field(() => String, { nullable: true, description: 'If not, why.' }) problem!: string | null;
}

export function describeProvider(name: ProviderName, row: ProviderRow | undefined): Provider {
  const { key, ...settings } = settingsOf(name, row?.settings);
  const { title, defaults } = PROTOCOLS[name];
  const pausedUntil = settings.enabled && row && row.pausedUntil > new Date() ? row.pausedUntil : null;
  let state = row?.failures ? ProviderState.FAILING : ProviderState.ON;
  if (pausedUntil) state = ProviderState.PAUSED;
  return {
    ...{ name, title, ...settings, pausedUntil },
    assessment: name,
    options: optionsOf(name),
    defaultBaseUrl: defaults.baseUrl,
    hasKey: key !== null,
    state: settings.enabled ? state : ProviderState.OFF,
    lastError: row?.lastError ?? null,
    lastErrorAt: row?.lastErrorAt ?? null,
  };
}
