import 'reflect-metadata';
import { Field, InputType, Int } from 'type-graphql';
import { withoutNulls } from '../../../platform/collections';
import { ApiError } from '../../../platform/errors';
import { type Outbound, webAddress } from '../../../platform/http/outbound';
import { checkShortText } from '../../../platform/limits';
import { optionsOf, PROTOCOLS, settingsOf } from './protocols/all-protocols';
import type { ProviderName, ProviderSettings } from './provider.entity';

const TIMEOUT_RANGE = [100, 5000] as const;
const RATE_RANGE = [1, 600_000] as const;
const SHORTEST_REAL_KEY = 12;

@InputType({
  description:
    "Changes to a provider's settings. What is left out stays as it was, and null restores the default.",
})
export class ProviderInput {
  @Field(() => Boolean, { nullable: true, description: 'Nothing is sent to it until this is true.' })
  enabled?: boolean | null;

  @Field(() => String, {
    nullable: true,
    description:
      'Its address. Changing it takes the key again, so that a stored key cannot be sent elsewhere.',
  })
  baseUrl?: string | null;

  @Field(() => String, { nullable: true, description: 'Its API key, which can never be read back.' })
  key?: string | null;

  @Field(() => Int, {
    nullable: true,
    description: `How long one request may take: from ${TIMEOUT_RANGE.join(' to ')}.`,
  })
  timeoutMs?: number | null;

  @Field(() => Int, {
    nullable: true,
    description: 'The most requests in any minute, from all replicas together.',
  })
  requestsPerMinute?: number | null;

  @Field(() => Int, {
    nullable: true,
    description: 'OpenAI moderation and StopForumSpam: the most questions in one request.',
  })
  batchSize?: number | null;

  @Field(() => String, {
    nullable: true,
    description: "OpenAI moderation: the model. By default, the service's own choice.",
  })
  model?: string | null;

  @Field(() => String, { nullable: true, description: "Akismet: the address of the forum's front page." })
  siteUrl?: string | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Perspective: asks it not to keep the text. True by default.',
  })
  doNotStore?: boolean | null;

  @Field(() => Boolean, {
    nullable: true,
    description:
      "Akismet and Perspective: sends it moderators' corrections. Perspective keeps the text of those, so there it is off by default.",
  })
  sendFeedback?: boolean | null;
}

const refuse = (problem: string) => new ApiError('BAD_USER_INPUT', problem);

/** The settings to store. Throws for any that could not work. */
export function changedSettings(
  name: ProviderName,
  before: Partial<ProviderSettings>,
  input: ProviderInput,
  outbound: Outbound,
): Partial<ProviderSettings> {
  const protocol = PROTOCOLS[name];
  const { title, largestBatch = 1 } = protocol;
  const given = Object.entries(input).map(([option, value]: [string, unknown]) => {
    if (typeof value !== 'string') return [option, value] as const;
    checkShortText(option, value);
    return [option, value.trim() || null] as const;
  });
  const [stray] = given.find(([option, value]) => value !== null && !optionsOf(name).includes(option)) ?? [];
  if (stray) throw refuse(`${title} has no setting "${stray}".`);

  const stored: Partial<ProviderSettings> = withoutNulls({ ...before, ...Object.fromEntries(given) });
  if (stored.baseUrl && input.baseUrl) stored.baseUrl = baseAddress(stored.baseUrl, outbound);
  const settings = settingsOf(name, stored);
  checkRange('timeoutMs', settings.timeoutMs, TIMEOUT_RANGE);
  checkRange('requestsPerMinute', settings.requestsPerMinute, RATE_RANGE);
  checkRange('batchSize', settings.batchSize ?? 1, [1, largestBatch]);
  if (settings.siteUrl && !webAddress(settings.siteUrl))
    throw refuse('siteUrl must look like https://forum.example.');
  if (settings.key && !/^[!-~]+$/.test(settings.key))
    throw refuse('key must be printable ASCII with no spaces. Copy it again.');
  if (showsKey(settings)) throw refuse('Leave the key out of baseUrl, which traces show.');
  if (before.key && input.key === undefined && settings.baseUrl !== settingsOf(name, before).baseUrl)
    throw refuse('The stored key is not sent to a new address. Give the key again, or null for none.');
  const missing = protocol.requires(settings).filter((option) => settings[option] === null);
  if (settings.enabled && missing.length > 0)
    throw refuse(`${title} cannot be switched on without ${missing.join(' and ')}.`);
  return stored;
}

function checkRange(option: string, value: number, [least, most]: readonly [number, number]): void {
  if (value < least || value > most) throw refuse(`${option} must be from ${least} to ${most}.`);
}

/** Akismet's older clients put it in the host. A short one is a placeholder, such as the server's own name. */
function showsKey({ baseUrl, key }: ProviderSettings): boolean {
  return !!key && key.length >= SHORTEST_REAL_KEY && baseUrl.toLowerCase().includes(key.toLowerCase());
}

/** It is shown and logged, so no secret may hide in it. */
function baseAddress(written: string, outbound: Outbound): string {
  const url = webAddress(written);
  if (!url || url.username || url.password || /[?#]/.test(written))
    throw refuse('baseUrl must look like https://api.example/v1/, with no password and no query.');
  const objection = outbound.objectionTo(url);
  if (objection) throw refuse(`baseUrl cannot be used: ${objection}.`);
  return url.href.replace(/\/?$/, '/');
}
