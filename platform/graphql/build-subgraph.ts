import 'reflect-metadata';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import type { GraphQLFieldConfig, GraphQLFieldResolver, GraphQLSchema } from 'graphql';
import { buildSchemaSync, type ClassType, type PubSub } from 'type-graphql';
import { storable } from '../collections';
import { type Audience, authChecker, describeAudience, SERVICES_ONLY } from './access';
import { extend, federate, type ReferenceResolver, type SchemaExtension } from './federation';
import { DateTime } from './scalars';

interface SubgraphParts {
  /** Instances of type-graphql resolver classes, with their dependencies passed in. */
  resolvers: [object, ...object[]];
  /** By the name of the entity type. */
  references?: Record<string, ReferenceResolver>;
  /** Types that no query of this subgraph leads to. */
  orphanedTypes?: ClassType[];
  /** For types that are known only at run time. */
  extension?: SchemaExtension;
}

type Field = GraphQLFieldConfig<unknown, unknown>;

export function buildSubgraph({
  resolvers,
  references = {},
  orphanedTypes,
  extension,
}: SubgraphParts): GraphQLSchema {
  const instances = new Map(resolvers.map((resolver) => [resolver.constructor, resolver]));
  const declared = buildSchemaSync({
    resolvers: [...instances.keys()] as [ClassType],
    container: { get: (resolverClass: ClassType) => instances.get(resolverClass) },
    orphanedTypes,
    authChecker,
    scalarsMap: [{ type: Date, scalar: DateTime }],
    // Demanded even though every subscription here brings its own stream.
    pubSub: {} as PubSub,
    skipCheck: true,
  });
  const guarded = mapSchema(extension ? extend(declared, extension) : declared, {
    [MapperKind.ROOT_FIELD]: (field: Field, name) => withStorableArguments(withAudience(field, name)),
    [MapperKind.OBJECT_FIELD]: withStorableArguments,
  });
  return federate(guarded, references);
}

function withAudience(field: Field, name: string): Field {
  const audience = field.extensions?.audience as Audience | undefined;
  if (!audience) throw new Error(`Say who may call "${name}" by putting @Allow on it.`);
  return { ...field, description: `${field.description}\n\nRole: ${describeAudience(audience)}.` };
}

/** The one place where clients' text is made fit for PostgreSQL. */
function withStorableArguments(field: Field): Field {
  if (Object.keys(field.args ?? {}).length === 0 || field.extensions?.audience === SERVICES_ONLY)
    return field;
  const wrap = (resolve?: GraphQLFieldResolver<unknown, unknown>): typeof resolve =>
    resolve && ((root, args, context, info) => resolve(root, storable(args), context, info));
  return { ...field, resolve: wrap(field.resolve), subscribe: wrap(field.subscribe) };
}
