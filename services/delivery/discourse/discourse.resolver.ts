import 'reflect-metadata';
import { createHmac } from 'node:crypto';
import { Args, ArgsType, Field, ID, Mutation, Resolver } from 'type-graphql';
import type { Repository } from 'typeorm';
import { isUuid } from '../../../platform/database/queries';
import { sameSecret } from '../../../platform/digest';
import { ApiError } from '../../../platform/errors';
import { Allow, SERVICES_ONLY } from '../../../platform/graphql/access';
import { EndpointKind, type EndpointRow, isStale, secretsOf } from '../endpoints/endpoint.entity';
import type { DiscourseEvents } from './discourse-events';

@ArgsType()
class EventArgs {
  @Field(() => ID) endpointId!: string;
  @Field(() => String) event!: string;
  @Field(() => String) signature!: string;
  @Field(() => String, { description: 'The bytes that were signed, in Base64.' }) body!: string;
}

@Resolver()
export class DiscourseResolver {
  constructor(
    private readonly endpoints: Repository<EndpointRow>,
    private readonly events: DiscourseEvents,
  ) {}

  @Allow(SERVICES_ONLY)
  @Mutation(() => Boolean, { description: "Takes one of Discourse's webhooks. False if it is ignored." })
  async receiveDiscourseEvent(
    @Args(() => EventArgs) { endpointId: id, event, signature, body }: EventArgs,
  ): Promise<boolean> {
    const bytes = Buffer.from(body, 'base64');
    const isSignedBy = (secret: string) =>
      sameSecret(signature, `sha256=${createHmac('sha256', secret).update(bytes).digest('hex')}`);
    const endpoint = isUuid(id) && (await this.endpoints.findOneBy({ id, kind: EndpointKind.DISCOURSE }));
    if (!endpoint || !secretsOf(endpoint).some(isSignedBy))
      throw new ApiError(
        'UNAUTHENTICATED',
        "The signature is wrong or missing. Check the webhook's payload URL and secret against Beadle's.",
      );

    if (isStale(endpoint.lastEventAt)) await this.endpoints.update({ id }, { lastEventAt: new Date() });
    return this.events.take(endpoint, event, bytes.toString());
  }
}
