import 'reflect-metadata';
import { Arg, Mutation, Query, Resolver } from 'type-graphql';
import { Allow, SERVICES_ONLY } from '../../../platform/graphql/access';
import { Json } from '../../../platform/graphql/scalars';
import type { Acceptance, SignInAttempt } from '../../../platform/sign-in';
import type { Invitations } from '../invitations/invitations';
import type { Sessions } from './sessions';
import type { SignIn } from './sign-in';

/** What the gateway asks on behalf of a browser that it cannot yet vouch for. */
@Resolver()
export class SessionResolver {
  constructor(
    private readonly sessions: Sessions,
    private readonly door: SignIn,
    private readonly invitations: Invitations,
  ) {}

  @Allow(SERVICES_ONLY)
  @Query(() => [Json], { nullable: 'items', description: "The viewer for each session's secret, or null." })
  authenticateSessions(
    @Arg('secrets', () => [String]) secrets: string[],
    @Arg('inUse', () => Boolean) inUse: boolean,
  ) {
    return this.sessions.authenticate(secrets, inUse);
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => Json, { description: 'Opens a session for an email address and a password.' })
  signIn(@Arg('attempt', () => Json) attempt: SignInAttempt) {
    return this.door.attempt(attempt);
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => Boolean, { description: 'Ends a session on every replica. Says whether there was one.' })
  signOut(@Arg('secret', () => String) secret: string) {
    return this.sessions.end(secret);
  }

  @Allow(SERVICES_ONLY)
  @Query(() => Json, { description: 'What a link is for.' })
  invitation(@Arg('secret', () => String) secret: string) {
    return this.invitations.describe(secret);
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => Json, { description: 'Uses a link up, sets the password and opens a session.' })
  acceptInvitation(@Arg('acceptance', () => Json) acceptance: Acceptance) {
    return this.invitations.accept(acceptance);
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => String, {
    nullable: true,
    description: 'The path of a new link, if the operator needs one.',
  })
  inviteFirstAdmin() {
    return this.invitations.inviteFirstAdmin();
  }
}
