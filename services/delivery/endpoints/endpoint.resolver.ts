import 'reflect-metadata';
import { Arg, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { ADMIN_ONLY, Allow, SERVICES_ONLY } from '../../../platform/graphql/access';
import { Json } from '../../../platform/graphql/scalars';
import type { RequestContext } from '../../../platform/viewer';
import type { NamedAction } from '../../../rules/read/diagnostics';
import type { Sender } from '../sending/sender';
import { EndpointInput } from './endpoint.input';
import { describeEndpoint, Endpoint, EndpointTest, SavedEndpoint } from './endpoint.types';
import type { Endpoints } from './endpoints';
import { type Undeliverable, undeliverable } from './undeliverable';

const NAME = { description: "The endpoint's name. `forum` stands for the forum itself." };

@Resolver()
export class EndpointResolver {
  constructor(
    private readonly known: Endpoints,
    private readonly sender: Sender,
  ) {}

  @Allow(ADMIN_ONLY)
  @Query(() => [Endpoint], { description: 'Where deliveries go, by name.' })
  async endpoints(@Ctx() { viewer }: RequestContext): Promise<Endpoint[]> {
    return (await this.known.list(viewer.forumId)).map(describeEndpoint);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => SavedEndpoint, {
    description:
      'Adds an endpoint or changes it, and tries what waits for it again. The forum is sent only the actions that are taken once it has an endpoint.',
  })
  async setEndpoint(
    @Arg('name', () => String, NAME) name: string,
    @Arg('input', () => EndpointInput, { description: 'Its settings.' }) input: EndpointInput,
    @Ctx() { viewer }: RequestContext,
  ): Promise<SavedEndpoint> {
    const saved = await this.known.set(viewer, name, input);
    this.sender.wake();
    return saved;
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => SavedEndpoint, {
    description: 'Gives an endpoint a new secret. For a day, the former one holds too.',
  })
  rotateEndpointSecret(
    @Arg('name', () => String, NAME) name: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<SavedEndpoint> {
    return this.known.rotateSecret(viewer, name);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Endpoint, {
    description: 'Removes an endpoint. Its pending deliveries fail, and are kept.',
  })
  async removeEndpoint(
    @Arg('name', () => String, NAME) name: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Endpoint> {
    return describeEndpoint(await this.known.remove(viewer, name));
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => EndpointTest, {
    description:
      "Calls an endpoint once, with none of the forum's data. If it answers well, what waits for it is tried again.",
  })
  async testEndpoint(
    @Arg('name', () => String, NAME) name: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<EndpointTest> {
    const endpoint = await this.known.get(viewer.forumId, name);
    const problem = await this.sender.problemWith(endpoint);
    if (problem === null) await this.known.markHealthy(endpoint);
    this.sender.wake();
    return { ok: problem === null, problem };
  }

  @Allow(SERVICES_ONLY)
  @Query(() => [Json], {
    description: 'Warnings about the actions of a ruleset that could not be carried out.',
  })
  async undeliverableActions(
    @Arg('forumId', () => ID) forumId: string,
    @Arg('actions', () => [Json]) actions: NamedAction[],
  ): Promise<Undeliverable[]> {
    return undeliverable(actions, await this.known.list(forumId));
  }
}
