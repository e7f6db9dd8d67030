import { initGraphQLTada } from 'gql.tada';
import type { introspection } from './schema';

/** Parses an operation or a fragment, and infers its types from the schema. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTime: string; JSON: unknown };
}>();

/** A type of the schema by its name, such as an enum or an input. */
export type SchemaType<Name extends Parameters<typeof graphql.scalar>[0]> = ReturnType<
  typeof graphql.scalar<Name>
>;

export type { ResultOf, TadaDocumentNode as Operation, VariablesOf } from 'gql.tada';
