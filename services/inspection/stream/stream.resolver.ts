import 'reflect-metadata';
import {
  Args,
  ArgsType,
  Field,
  Resolver,
  Root,
  type SubscribeResolverData,
  Subscription,
} from 'type-graphql';
import { Allow, EVERY_ROLE } from '../../../platform/graphql/access';
import type { RequestContext } from '../../../platform/viewer';
import { InspectionFilter } from '../log/inspection.filter';
import { Inspection } from '../log/inspection.types';
import type { StatusStream } from './status-stream';

@ArgsType()
class StreamArgs {
  @Field(() => InspectionFilter, { nullable: true, description: 'Which changes to send.' })
  filter?: InspectionFilter | null;

  @Field(() => String, {
    nullable: true,
    description: 'The `streamCursor` of the last event received, up to a day old.',
  })
  after?: string | null;
}

/** type-graphql gives `subscribe` no instance to hold dependencies, so the class is made around its stream. */
export function streamResolver(stream: StatusStream): object {
  @Resolver()
  class StreamResolver {
    @Allow(EVERY_ROLE)
    @Subscription(() => Inspection, {
      description:
        "Each change of an inspection's status in your boards, in order. Other subgraphs' fields are read afresh for each.",
      subscribe: ({ args, context }: SubscribeResolverData<unknown, StreamArgs, RequestContext>) =>
        stream.follow(context.viewer, args.filter ?? {}, args.after),
    })
    inspectionUpdated(@Root() inspection: Inspection, @Args(() => StreamArgs) _args: StreamArgs): Inspection {
      return inspection;
    }
  }
  return new StreamResolver();
}
