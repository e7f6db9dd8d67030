import 'reflect-metadata';
import { Field, ObjectType, registerEnumType } from 'type-graphql';
import { EndpointKind, type EndpointRow } from './endpoint.entity';

registerEnumType(EndpointKind, {
  name: 'EndpointKind',
  description: 'How deliveries reach an endpoint.',
  valuesConfig: {
    WEBHOOK: { description: 'Beadle posts each one, signed by Standard Webhooks.' },
    FEED: { description: 'The forum takes them with `takeDeliveries`, and acknowledges them.' },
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
  @Field(() => String, { nullable: true, description: 'What reads the feed, if it has said.' })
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
}

export function describeEndpoint(row: EndpointRow): Endpoint {
  const { name, kind, url, software, supports, gone, pausedUntil, lastError, lastContactAt } = row;
  return {
    ...{ name, kind, software, supports, gone, lastError, lastContactAt },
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
