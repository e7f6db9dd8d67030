import DataLoader from 'dataloader';
import { type ExecutionResult, GraphQLError } from 'graphql';
import { entryOf, type JsonObject } from '../../platform/collections';
import type { Peers } from '../../platform/graphql/peers';
import type { SubgraphRequest } from '../../platform/graphql/subgraph';
import type { RequestContext } from '../../platform/viewer';
import { ENTITIES_VARIABLE, type Fetch, type Hop, type Step } from './plan';

type Entity = JsonObject | Error | null;

/**
 * Gathers the data of one operation, or of one burst of a subscription's events, by plans.
 * An error stands in the data in place of its value, where the gateway's own execution raises it.
 */
export class PlanFollower {
  private readonly loaders = new Map<Hop, DataLoader<string, Entity>>();

  constructor(
    private readonly peers: Peers,
    private readonly context: RequestContext,
    private readonly variables: JsonObject,
  ) {}

  requestFor({ document, variableNames }: Fetch, more?: JsonObject): SubgraphRequest {
    const variables = { ...more };
    for (const name of variableNames)
      if (Object.hasOwn(this.variables, name)) variables[name] = this.variables[name];
    return { document, variables, viewer: this.context.viewer };
  }

  /** Fills in `answer`, and returns the value of its one field. */
  async complete(fetch: Fetch, answer: ExecutionResult, resultName: string): Promise<unknown> {
    const value = valueIn(answer, resultName);
    await this.hop(fetch.hops, { [resultName]: value });
    return value;
  }

  private async hop(hops: readonly Hop[], top: unknown): Promise<void> {
    await Promise.all(
      hops.flatMap((hop) =>
        objectsAt(top, hop.path)
          .filter(({ __typename }) => __typename === hop.typeName)
          .map(async (object) => {
            const entity = await this.loaderFor(hop)
              .load(String(object.id))
              .catch((error: Error) => error);
            for (const name of hop.resultNames)
              object[name] = entity instanceof Error ? entity : entity?.[name];
          }),
      ),
    );
  }

  /** It keeps nothing: a later mutation of the same request must not be shown an entity as an earlier one left it. */
  private loaderFor(hop: Hop): DataLoader<string, Entity> {
    return entryOf(
      this.loaders,
      hop,
      () => new DataLoader((ids) => this.entities(hop, ids), { cache: false }),
    );
  }

  private async entities(hop: Hop, asked: readonly string[]): Promise<Entity[]> {
    const ids = [...new Set(asked)];
    const representations = ids.map((id) => ({ __typename: hop.typeName, id }));
    const answer = await this.peers
      .subgraph(hop.service)
      .execute(this.requestFor(hop, { [ENTITIES_VARIABLE]: representations }));
    const entities = valueIn(answer, '_entities') as Entity[] | Error;
    if (entities instanceof Error) throw entities;

    await this.hop(hop.hops, entities);
    const byId = new Map(ids.map((id, index) => [id, entities[index] ?? null]));
    return asked.map((id) => byId.get(id) ?? null);
  }
}

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !(value instanceof Error);

function objectsAt(top: unknown, path: readonly Step[]): JsonObject[] {
  const objectsIn = (value: unknown): JsonObject[] =>
    Array.isArray(value) ? value.flatMap(objectsIn) : isObject(value) ? [value] : [];
  return path.reduce(
    (objects, { typeName, resultName }) =>
      objects.flatMap((each) =>
        (each.__typename ?? typeName) === typeName ? objectsIn(each[resultName]) : [],
      ),
    objectsIn(top),
  );
}

/** Each error is put where it has left a null. */
export function valueIn({ data, errors = [] }: ExecutionResult, resultName: string): unknown {
  const top: JsonObject = { [resultName]: data?.[resultName] };
  for (const { message, extensions, path = [resultName] } of errors) {
    let parent = top;
    for (const key of path) {
      const value = (parent[key] ??= new GraphQLError(message, { extensions }));
      if (!isObject(value)) break;
      parent = value;
    }
  }
  return top[resultName];
}
