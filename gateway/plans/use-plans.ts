import { isExternalObject } from '@graphql-tools/delegate';
import {
  defaultFieldResolver,
  type ExecutionResult,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isIntrospectionType,
  isObjectType,
  type OperationDefinitionNode,
  OperationTypeNode,
} from 'graphql';
import { isStream } from '../../platform/async/streams';
import { entryOf, type JsonObject } from '../../platform/collections';
import type { Peers } from '../../platform/graphql/peers';
import type { RequestContext } from '../../platform/viewer';
import { PlanFollower, valueIn } from './follow-plan';
import { Ownership } from './ownership';
import { type Fetch, planFor } from './plan';

/**
 * Stitching works out what to ask of each subgraph anew for every request, which costs more than a verdict's rules.
 * Mutations and events come in floods, so theirs is worked out once for a document. Queries, and whatever has no
 * plan, are left to stitching.
 */
export function usePlans(schema: GraphQLSchema, supergraphSdl: string, peers: Peers): void {
  const ownership = new Ownership(supergraphSdl);
  const plans = new WeakMap<OperationDefinitionNode, Map<string | number, Fetch | null>>();
  const followers = new WeakMap<RequestContext, PlanFollower>();

  function planOf(info: GraphQLResolveInfo): Fetch | null {
    const own = entryOf(plans, info.operation, () => new Map());
    return entryOf(own, info.path.key, () => planFor(info, ownership));
  }

  /** The events of a burst share one. */
  function followerOf(
    context: RequestContext,
    { operation, variableValues }: GraphQLResolveInfo,
  ): PlanFollower {
    const make = () => new PlanFollower(peers, context, variableValues);
    return operation.operation === OperationTypeNode.MUTATION ? make() : entryOf(followers, context, make);
  }

  type Planned = (plan: Fetch, follower: PlanFollower, resultName: string, root: unknown) => Promise<unknown>;
  type Resolver = (
    root: unknown,
    args: unknown,
    context: RequestContext,
    info: GraphQLResolveInfo,
  ) => unknown;
  const orElse =
    (stitched: Resolver | undefined, planned: Planned): Resolver =>
    (root, args, context, info) => {
      const plan = planOf(info);
      return plan
        ? planned(plan, followerOf(context, info), String(info.path.key), root)
        : stitched?.(root, args, context, info);
    };

  readResultsByName(schema);

  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {})) {
    field.resolve = orElse(field.resolve, async (plan, follower, resultName) =>
      follower.complete(
        plan,
        await peers.subgraph(plan.service).execute(follower.requestFor(plan)),
        resultName,
      ),
    );
  }

  for (const field of Object.values(schema.getSubscriptionType()?.getFields() ?? {})) {
    field.subscribe = orElse(field.subscribe, async (plan, follower, resultName) => {
      const answers = await peers.subgraph(plan.service).subscribe(follower.requestFor(plan));
      return isStream(answers) ? answers : valueIn(answers, resultName);
    });
    field.resolve = orElse(field.resolve, (plan, follower, resultName, event) => {
      // Other subscribers may have been given the same answer.
      const { data, errors } = event as ExecutionResult;
      return follower.complete(
        plan,
        { data: plan.hops.length > 0 ? copyOf(data) : data, errors },
        resultName,
      );
    });
  }
}

/** What a plan has gathered is plain data, under the names that the client chose. */
function readResultsByName(schema: GraphQLSchema): void {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type) || roots.includes(type)) continue;
    for (const field of Object.values(type.getFields())) {
      const stitched = field.resolve ?? defaultFieldResolver;
      field.resolve = (parent: JsonObject, args, context, info) =>
        info.path.key in parent && !isExternalObject(parent)
          ? parent[info.path.key]
          : stitched(parent, args, context, info);
    }
  }
}

function copyOf<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  if (typeof value !== 'object' || value === null) return value;
  if ('toJSON' in value && typeof value.toJSON === 'function') return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, copyOf(item)])) as Value;
}
