import 'reflect-metadata';
import { Field, InputType, Int } from 'type-graphql';
import { withoutNulls } from '../../../platform/collections';
import { ApiError } from '../../../platform/errors';
import { type Outbound, webAddress } from '../../../platform/http/outbound';
import { checkShortText } from '../../../platform/limits';
import { THE_FORUM } from '../../../platform/outgoing/outgoing';
import { ENDPOINT_NAME } from '../../../rules/vocabulary';
import { EndpointKind, type EndpointRow } from './endpoint.entity';

const FOR_THE_FORUM = [EndpointKind.WEBHOOK, EndpointKind.FEED, EndpointKind.DISCOURSE];
const FOR_OTHERS = [EndpointKind.WEBHOOK, EndpointKind.SLACK, EndpointKind.DISCORD];

const DEFAULT_RATE = 60;
const RATE_RANGE = [10, 60_000] as const;

@InputType({
  description: "An endpoint's settings. While its kind stays the same, so does what is left out.",
})
export class EndpointInput {
  @Field(() => EndpointKind, { description: 'How deliveries reach it.' }) kind!: EndpointKind;

  @Field(() => String, {
    nullable: true,
    description: 'Its address. For Discourse, that of its front page. A feed has none.',
  })
  url?: string | null;

  @Field(() => String, {
    nullable: true,
    description:
      'Discourse: an API key, which can never be read back. A new `url` takes it again, so that it cannot be sent elsewhere.',
  })
  apiKey?: string | null;

  @Field(() => String, {
    nullable: true,
    description: 'Discourse: the admin that Beadle acts as. By default, `system`.',
  })
  apiUsername?: string | null;

  @Field(() => Int, {
    nullable: true,
    description: `Discourse: the most calls in a minute, from ${RATE_RANGE.join(' to ')}. By default ${DEFAULT_RATE}, which is all that it allows its keys together.`,
  })
  requestsPerMinute?: number | null;
}

const refuse = (problem: string) => new ApiError('BAD_USER_INPUT', problem);

/** The settings to store. Throws for any that could not work. `before` is given only if it was of the same kind. */
export function settingsFrom(
  name: string,
  input: EndpointInput,
  before: EndpointRow | undefined,
  outbound: Outbound,
): Pick<EndpointRow, 'kind' | 'url'> & Partial<EndpointRow> {
  const { kind, url, ...forDiscourse } = input;
  if (!ENDPOINT_NAME.test(name))
    throw refuse("An endpoint's name has up to 64 letters, digits, hyphens and underscores.");
  const kinds = name === THE_FORUM ? FOR_THE_FORUM : FOR_OTHERS;
  if (!kinds.includes(kind))
    throw refuse(
      name === THE_FORUM
        ? `The endpoint "${THE_FORUM}" gets every action, so it cannot be a chat. Give the chat another name.`
        : `Only the endpoint "${THE_FORUM}" can be of the kind ${kind}.`,
    );
  const [stray] = Object.keys(withoutNulls(forDiscourse));
  if (stray && kind !== EndpointKind.DISCOURSE) throw refuse(`${stray} is only for Discourse.`);
  if (kind === EndpointKind.FEED) {
    if (url) throw refuse('A feed has no url: the forum calls Beadle.');
    return { kind, url: null };
  }
  const address = url?.trim() ? checkedAddress(url.trim(), outbound) : before?.url;
  if (!address) throw refuse('url is required, such as https://forum.example/beadle.');
  return kind === EndpointKind.DISCOURSE
    ? { kind, ...discourseAt(address, input, before) }
    : { kind, url: address };
}

function discourseAt(address: string, input: EndpointInput, before: EndpointRow | undefined) {
  if (/[?#]/.test(address)) throw refuse("url must be that of Discourse's front page, with no query.");
  const url = address.replace(/\/?$/, '/');
  const key = input.apiKey?.trim() || (before?.url === url ? before.api?.key : undefined);
  if (!key)
    throw refuse(
      before ? 'The stored key is not sent to a new address. Give apiKey again.' : 'apiKey is required.',
    );
  const username = input.apiUsername?.trim() || (before?.api?.username ?? 'system');
  for (const [name, text] of Object.entries({ apiKey: key, apiUsername: username }))
    if (!/^[!-~]{1,200}$/.test(text))
      throw refuse(`${name} must be up to 200 characters of ASCII, with no spaces.`);
  const requestsPerMinute = input.requestsPerMinute ?? before?.api?.requestsPerMinute ?? DEFAULT_RATE;
  if (requestsPerMinute < RATE_RANGE[0] || requestsPerMinute > RATE_RANGE[1])
    throw refuse(`requestsPerMinute must be from ${RATE_RANGE.join(' to ')}.`);
  return { url, api: { key, username, requestsPerMinute } };
}

function checkedAddress(written: string, outbound: Outbound): string {
  checkShortText('url', written);
  const url = webAddress(written);
  if (!url || url.username || url.password)
    throw refuse('url must look like https://forum.example/beadle, with no password.');
  const objection = outbound.objectionTo(url);
  if (objection) throw refuse(`url cannot be used: ${objection}.`);
  return url.href;
}
