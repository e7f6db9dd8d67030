import 'reflect-metadata';
import { Field, InputType } from 'type-graphql';
import { ApiError } from '../../../platform/errors';
import type { Outbound } from '../../../platform/http/outbound';
import { checkShortText } from '../../../platform/limits';
import { THE_FORUM } from '../../../platform/outgoing/outgoing';
import { ENDPOINT_NAME } from '../../../rules/vocabulary';
import { EndpointKind, type EndpointRow } from './endpoint.entity';

const FOR_THE_FORUM = [EndpointKind.WEBHOOK, EndpointKind.FEED];
const FOR_OTHERS = [EndpointKind.WEBHOOK, EndpointKind.SLACK, EndpointKind.DISCORD];

@InputType({
  description: "An endpoint's settings. While its kind stays the same, so does what is left out.",
})
export class EndpointInput {
  @Field(() => EndpointKind, { description: 'How deliveries reach it.' }) kind!: EndpointKind;

  @Field(() => String, { nullable: true, description: 'Its address. A feed has none.' })
  url?: string | null;
}

const refuse = (problem: string) => new ApiError('BAD_USER_INPUT', problem);

/** The settings to store. Throws for any that could not work. `before` is given only if it was of the same kind. */
export function settingsFrom(
  name: string,
  { kind, url }: EndpointInput,
  before: EndpointRow | undefined,
  outbound: Outbound,
): Pick<EndpointRow, 'kind' | 'url'> {
  if (!ENDPOINT_NAME.test(name))
    throw refuse("An endpoint's name has up to 64 letters, digits, hyphens and underscores.");
  const kinds = name === THE_FORUM ? FOR_THE_FORUM : FOR_OTHERS;
  if (!kinds.includes(kind))
    throw refuse(
      name === THE_FORUM
        ? `The endpoint "${THE_FORUM}" gets every action, so it cannot be a chat. Give the chat another name.`
        : `Only the endpoint "${THE_FORUM}" can be of the kind ${kind}.`,
    );
  if (kind === EndpointKind.FEED) {
    if (url) throw refuse('A feed has no url: the forum calls Beadle.');
    return { kind, url: null };
  }
  const address = url?.trim() ? checkedAddress(url.trim(), outbound) : before?.url;
  if (!address) throw refuse('url is required, such as https://forum.example/beadle.');
  return { kind, url: address };
}

function checkedAddress(written: string, outbound: Outbound): string {
  checkShortText('url', written);
  const url = /^https?:\/\//i.test(written) ? URL.parse(written) : null;
  if (!url || url.username || url.password)
    throw refuse('url must look like https://forum.example/beadle, with no password.');
  const objection = outbound.objectionTo(url);
  if (objection) throw refuse(`url cannot be used: ${objection}.`);
  return url.href;
}
