import 'reflect-metadata';
import { Arg, Ctx, FieldResolver, ID, Mutation, Resolver, Root } from 'type-graphql';
import { audit } from '../../../platform/audit/audit';
import { type Effect, isActive } from '../../../platform/content/effect.entity';
import type { EffectLedger } from '../../../platform/content/effect-ledger';
import { ApiError } from '../../../platform/errors';
import { Allow, EVERY_ROLE } from '../../../platform/graphql/access';
import { referTo } from '../../../platform/graphql/entity-reference';
import type { RequestContext } from '../../../platform/viewer';
import type { UserEvents } from '../events/user-events';
import { aboutUser } from '../moderate-user.resolver';
import { User } from '../user.types';
import { warn } from './sanction.actions';
import { Sanction, SanctionKind, Warning } from './sanction.types';

const SANCTIONS: string[] = Object.values(SanctionKind);
const INCLUDE_ENDED = {
  nullable: true,
  defaultValue: false,
  description: 'Also those that have expired or been lifted.',
};

@Resolver(() => User)
export class SanctionResolver {
  constructor(
    private readonly effects: EffectLedger,
    private readonly events: UserEvents,
  ) {}

  @FieldResolver(() => [Warning], {
    description: 'The warnings that Beadle gave in your boards, oldest first.',
  })
  warnings(
    @Root() user: User,
    @Arg('includeEnded', () => Boolean, INCLUDE_ENDED) includeEnded: boolean,
    @Ctx() context: RequestContext,
  ): Promise<Warning[]> {
    return this.list(context, user, [warn.name], includeEnded);
  }

  @FieldResolver(() => [Sanction], {
    description: 'The holds, suspensions and bans given in your boards, oldest first.',
  })
  sanctions(
    @Root() user: User,
    @Arg('includeEnded', () => Boolean, INCLUDE_ENDED) includeEnded: boolean,
    @Ctx() context: RequestContext,
  ): Promise<Sanction[]> {
    return this.list(context, user, SANCTIONS, includeEnded);
  }

  @Allow(EVERY_ROLE)
  @Mutation(() => Sanction, {
    description: 'Ends a hold, a suspension or a ban now. Any other on the same user stands.',
  })
  async liftSanction(
    @Arg('id', () => ID, { description: "The sanction's id." }) id: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Sanction> {
    const lifted = await this.effects.lift(
      viewer,
      id,
      SANCTIONS,
      (manager, { action, targetId, boardId, inspectionId }) =>
        audit(manager, {
          ...aboutUser(viewer, targetId),
          action: 'liftSanction',
          summary: `Lifted the user's ${action}`,
          boardId,
          inspectionId,
        }),
    );
    if (!lifted) throw new ApiError('BAD_USER_INPUT', 'There is no sanction with that id.');
    await this.events.announce(lifted, 'change');
    return shown(lifted);
  }

  private async list(context: RequestContext, user: User, actions: string[], includeEnded: boolean) {
    return (await this.effects.seenOn(context, user.id, actions))
      .filter((effect) => includeEnded || isActive(effect))
      .map(shown);
  }
}

function shown(effect: Effect): Warning & Sanction {
  const { id, action, settings, conditionals, actor, createdAt, expiresAt, liftedAt } = effect;
  return {
    id,
    conditionals,
    actor,
    createdAt,
    expiresAt,
    liftedAt,
    kind: action,
    points: Number(settings.points),
    reason: settings.reason as string | null,
    active: isActive(effect),
    post: referTo(effect.subjectType === 'post' && !effect.fingerprint ? effect.subjectId : null),
    inspectionId: effect.inspectionId,
  };
}
