import { addResolversToSchema } from '@graphql-tools/schema';
import {
  type IResolvers,
  MapperKind,
  mapSchema,
  printSchemaWithDirectives,
  pruneSchema,
} from '@graphql-tools/utils';
import { extendSchema, type GraphQLSchema, lexicographicSortSchema, parse } from 'graphql';
import { extended } from '../collections';
import type { RequestContext } from '../viewer';
import { SERVICES_ONLY } from './access';

const LINK =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.5", import: ["@key", "@shareable", "@inaccessible"])';

interface Representation {
  __typename: string;
  id: string;
}

/** Finds an entity by its key, which is always `id`. Null if the viewer may not see it. */
export type ReferenceResolver = (
  context: RequestContext,
  id: string,
) => Promise<object | null> | object | null;

export interface SchemaExtension {
  typeDefs: string;
  resolvers: Record<string, Record<string, (root: never, args: never, context: RequestContext) => unknown>>;
}

export function extend(schema: GraphQLSchema, { typeDefs, resolvers }: SchemaExtension): GraphQLSchema {
  const extended = extendSchema(schema, parse(typeDefs), { assumeValidSDL: true });
  return addResolversToSchema({ schema: extended, resolvers: resolvers as IResolvers });
}

/** Adds the two fields that make a schema a Federation 2 subgraph. */
export function federate(
  schema: GraphQLSchema,
  references: Record<string, ReferenceResolver>,
): GraphQLSchema {
  const sdl = `${LINK}\n\n${printPublicPart(schema)}\n`;
  const service = extend(schema, {
    typeDefs: 'type _Service { sdl: String! } extend type Query { _service: _Service! }',
    resolvers: { Query: { _service: () => ({ sdl }) } },
  });
  if (Object.keys(references).length === 0) return service;

  const resolve = async ({ __typename, id }: Representation, context: RequestContext) => {
    const entity = await references[__typename]?.(context, id);
    return entity ? extended(entity, { __typename }) : null;
  };
  return extend(service, {
    typeDefs: `
      scalar _Any
      union _Entity = ${Object.keys(references).join(' | ')}
      extend type Query { _entities(representations: [_Any!]!): [_Entity]! }`,
    resolvers: {
      Query: {
        _entities: (_: never, args: { representations: Representation[] }, context: RequestContext) =>
          args.representations.map((representation) => resolve(representation, context)),
      },
    },
  });
}

function printPublicPart(schema: GraphQLSchema): string {
  const withoutInternals = mapSchema(schema, {
    [MapperKind.ROOT_FIELD]: (field) => (field.extensions?.audience === SERVICES_ONLY ? null : field),
  });
  const isEntity = (type: { astNode?: { directives?: readonly { name: { value: string } }[] } | null }) =>
    !!type.astNode?.directives?.some(({ name }) => name.value === 'key');
  const pruned = pruneSchema(withoutInternals, { skipPruning: isEntity });
  return printSchemaWithDirectives(lexicographicSortSchema(pruned)).replace(/^schema \{[^}]*\}\s*/, '');
}
