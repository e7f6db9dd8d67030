import 'reflect-metadata';
import { Ctx, Field, FieldResolver, ID, ObjectType, Resolver, Root } from 'type-graphql';
import type { EffectLedger } from '../../../platform/content/effect-ledger';
import type { RequestContext } from '../../../platform/viewer';
import { User } from '../user.types';
import { flag, notify } from './membership.actions';

@ObjectType({
  simpleResolvers: true,
  description: 'Something that a rule had to say to a user, or about them.',
})
class Notice {
  @Field(() => ID, { description: "Beadle's id for it." })
  id!: string;

  @Field(() => String, { nullable: true, description: 'What was said.' })
  text!: string | null;

  @Field(() => [String], { description: 'The names of the conditionals that asked for it.' })
  conditionals!: string[];

  @Field(() => Date, { description: 'When it was made.' })
  createdAt!: Date;
}

@Resolver(() => User)
export class NoticeResolver {
  constructor(private readonly effects: EffectLedger) {}

  @FieldResolver(() => [Notice], {
    description: 'The messages that `notify` has sent the user from your boards, oldest first.',
  })
  notifications(@Root() user: User, @Ctx() context: RequestContext): Promise<Notice[]> {
    return this.notices(context, user, notify.name, 'message');
  }

  @FieldResolver(() => [Notice], {
    description: 'Each time that a rule has flagged the user in your boards, oldest first.',
  })
  flags(@Root() user: User, @Ctx() context: RequestContext): Promise<Notice[]> {
    return this.notices(context, user, flag.name, 'reason');
  }

  private async notices(
    context: RequestContext,
    user: User,
    name: string,
    setting: string,
  ): Promise<Notice[]> {
    return (await this.effects.seenOn(context, user.id, [name])).map(
      ({ id, settings, conditionals, createdAt }) => ({
        id,
        text: settings[setting] as string | null,
        conditionals,
        createdAt,
      }),
    );
  }
}
