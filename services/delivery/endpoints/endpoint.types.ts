import 'reflect-metadata';
import { Field, Int, ObjectType, registerEnumType } from 'type-graphql';
import { abilitiesOf } from './abilities';
import { EndpointKind, type EndpointRow } from './endpoint.entity';

registerEnumType(EndpointKind, {
  name: 'EndpointKind',
  description: 'How deliveries reach an endpoint.',
  valuesConfig: {
    WEBHOOK: { description: 'Beadle posts each one, signed by Standard Webhooks.' },
    FEED: { description: 'The forum takes them with `takeDeliveries`, and acknowledges them.' },
    DISCOURSE: { description: "Beadle takes Discourse's webhooks, and acts through its REST API." },
    SLACK: { description: 'A line of text to an incoming webhook of Slack, or of a chat that copies it.' },
    DISCORD: { description: 'A line of text to a webhook of Discord.' },
  },
});

@ObjectType({
  simpleResolvers: true,
  description: 'Where deliveries go. The one named `forum` gets every action; the others, `webhook` actions.',
})
export class Endpoint {
  @Field(() => String, { description: 'What a ruleset calls it.' }) name!: string;
  @Field(() => EndpointKind, { description: 'How deliveries reach it.' }) kind!: EndpointKind;
  @Field(() => String, {
    nullable: true,
    description: 'Its address without the path, which may be a secret. Null for a feed.',
  })
  origin!: string | null;
  @Field(() => String, { nullable: true, description: "The forum's software, if that is known." })
  software!: string | null;
  @Field(() => [String], {
    nullable: true,
    description: 'The types of delivery that it can carry out. Null if that is not known.',
  })
  supports!: string[] | null;
  @Field(() => Boolean, {
    description: 'It has answered 410 Gone. Its deliveries wait until it is saved again, or passes a test.',
  })
  gone!: boolean;
  @Field(() => Date, {
    nullable: true,
    description: 'Set while it is left alone, after failures or as it asked.',
  })
  pausedUntil!: Date | null;
  @Field(() => String, { nullable: true, description: 'Why it last failed, unless it has worked since.' })
  lastError!: string | null;
  @Field(() => Date, { nullable: true, description: 'When it last took a delivery, or read the feed.' })
  lastContactAt!: Date | null;
  @Field(() => String, { nullable: true, description: 'Discourse: the admin that Beadle acts as.' })
  apiUsername!: string | null;
  @Field(() => Int, { nullable: true, description: 'Discourse: the most calls in a minute.' })
  requestsPerMinute!: number | null;
  @Field(() => String, {
    nullable: true,
    description: "Discourse: the path on Beadle for its webhook's payload URL.",
  })
  eventPath!: string | null;
  @Field(() => Date, { nullable: true, description: 'Discourse: when it last sent an event.' })
  lastEventAt!: Date | null;
}

export function describeEndpoint(row: EndpointRow): Endpoint {
  const { name, kind, url, gone, pausedUntil, lastError, lastContactAt } = row;
  return {
    ...{ name, kind, gone, lastError, lastContactAt },
    ...abilitiesOf(row),
    apiUsername: row.api?.username ?? null,
    requestsPerMinute: row.api?.requestsPerMinute ?? null,
    eventPath: kind === EndpointKind.DISCOURSE ? `/discourse/${row.id}` : null,
    lastEventAt: row.lastEventAt,
    origin: url && new URL(url).origin,
    pausedUntil: pausedUntil && pausedUntil > new Date() ? pausedUntil : null,
  };
}

@ObjectType({ simpleResolvers: true, description: 'An endpoint that has just been changed.' })
export class SavedEndpoint {
  @Field(() => Endpoint, { description: 'As it is now.' }) endpoint!: Endpoint;
  @Field(() => String, {
    nullable: true,
    description: 'Its signing secret, if it has just been given one. It is shown only this once.',
  })
  secret!: string | null;
}

@ObjectType({ simpleResolvers: true, description: 'What came of one call to an endpoint.' })
export class EndpointTest {
  @Field(() => Boolean, { description: 'Whether it answered as it should.' }) ok!: boolean;
  @Field(() => String, { nullable: true, description: 'Otherwise, what went wrong.' }) problem!:
    string | null;
}
