import 'reflect-metadata';
import { Arg, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import { ADMIN_ONLY, Allow } from '../../../platform/graphql/access';
import type { RequestContext } from '../../../platform/viewer';
import { ProviderName } from './provider.entity';
import { ProviderInput } from './provider.input';
import { describeProvider, Provider, ProviderTest } from './provider.types';
import type { Providers } from './providers';

const WHICH = { description: 'Which.' };

@Resolver()
export class ProviderResolver {
  constructor(private readonly known: Providers) {}

  @Allow(ADMIN_ONLY)
  @Query(() => [Provider], { description: 'Every outside service that Beadle can ask, on or off.' })
  providers(@Ctx() { viewer }: RequestContext): Promise<Provider[]> {
    return Promise.all(Object.values(ProviderName).map((name) => this.describe(viewer.forumId, name)));
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Provider, {
    description: "Changes a provider's settings, at once on every replica, and closes its circuit breaker.",
  })
  async configureProvider(
    @Arg('name', () => ProviderName, WHICH) name: ProviderName,
    @Arg('input', () => ProviderInput, { description: 'The changes.' }) input: ProviderInput,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Provider> {
    await this.known.configure(viewer, name, input);
    return this.describe(viewer.forumId, name);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => ProviderTest, {
    description:
      "Sends a provider one request with its stored settings, even if it is off. It holds none of the forum's text.",
  })
  async testProvider(
    @Arg('name', () => ProviderName, WHICH) name: ProviderName,
    @Ctx() { viewer }: RequestContext,
  ): Promise<ProviderTest> {
    const problem = await this.known.problemWith(viewer.forumId, name);
    return { ok: problem === null, problem };
  }

  private async describe(forumId: string, name: ProviderName): Promise<Provider> {
    return describeProvider(name, await this.known.find(forumId, name));
  }
}
