import {
  type DocumentNode,
  type FieldNode,
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  isListType,
  Kind,
  type OperationDefinitionNode,
  OperationTypeNode,
  type SelectionSetNode,
  type ValueNode,
  valueFromASTUntyped,
  visit,
} from 'graphql';
import type { JsonObject } from '../../platform/collections';
import { DEFAULT_PAGE_SIZE } from '../../platform/graphql/connection';
import { LIMITS } from '../../platform/limits';

/** Stands for a list whose length the client does not choose, such as an inspection's actions. */
export const OTHER_LIST_SIZE = 3;

/** Most are known from the document alone, and cost a request nothing to work out. */
type Amount = number | ((variables: JsonObject) => number);

/** What an operation asks for, worked out once for its document. */
export interface Demand {
  /** How many fields the answer can hold. */
  cost: (variables: JsonObject) => number;
  /** A mutation's top fields, each counted for every item of its list. */
  changes: (variables: JsonObject) => number;
  /** How often each variable is passed to a field. */
  uses: ReadonlyMap<string, number>;
  topFields: string;
}

/** The document must be valid and within the limits of size, since its fragments are written out. */
export function demandOf(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): Demand {
  const fragments = new Map(
    document.definitions.flatMap((each) =>
      each.kind === Kind.FRAGMENT_DEFINITION ? [[each.name.value, each] as const] : [],
    ),
  );
  const uses = new Map<string, number>();
  const countUse = (name: string) => void uses.set(name, (uses.get(name) ?? 0) + 1);

  /** Every branch of a union counts, and so does what a directive may skip. */
  function fieldsOf({ selections }: SelectionSetNode, type: GraphQLNamedType | null | undefined): Selected[] {
    return selections.flatMap((node) => {
      if (node.kind === Kind.FIELD)
        return { node, field: type && 'getFields' in type ? fieldIn(type.getFields(), node) : undefined };
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
      const condition = fragment?.typeCondition?.name.value;
      return fragment ? fieldsOf(fragment.selectionSet, condition ? schema.getType(condition) : type) : [];
    });
  }

  function costOf(selected: Selected, inPage: boolean): Amount {
    const { node, field } = selected;
    for (const { value } of node.arguments ?? [])
      visit(value, { Variable: ({ name }) => countUse(name.value) });
    if (!node.selectionSet) return 1;
    const isList = isListType(getNullableType(field?.type));
    const chosen = pageSizeOf(selected, operation) ?? (isList ? listSizeOf(selected, operation) : undefined);
    const isPage = chosen !== undefined && !isList;
    const each = sum(
      fieldsOf(node.selectionSet, getNamedType(field?.type)).map((one) => costOf(one, isPage)),
    );
    return sum([1, product(chosen ?? (isList && !inPage ? OTHER_LIST_SIZE : 1), each)]);
  }

  const top = fieldsOf(operation.selectionSet, schema.getRootType(operation.operation));
  const mutations = operation.operation === OperationTypeNode.MUTATION ? top : [];
  return {
    cost: asFunction(sum(top.map((each) => costOf(each, false)))),
    changes: asFunction(sum(mutations.map((each) => listSizeOf(each, operation) ?? 1))),
    uses,
    topFields: [...new Set(top.map(({ node }) => node.name.value))].join(),
  };
}

interface Selected {
  node: FieldNode;
  /** Introspection's fields have none. */
  field: GraphQLField<unknown, unknown> | undefined;
}

const fieldIn = (fields: object, { name }: FieldNode) =>
  (fields as Record<string, Selected['field']>)[name.value];

// A size past its own limit counts as that limit, so that the service gets to give the more exact refusal.
const between = (size: number, most: number) => Math.min(Math.max(size, 1), most);

function pageSizeOf({ node, field }: Selected, operation: OperationDefinitionNode): Amount | undefined {
  const first = field?.args.find(({ name }) => name === 'first');
  if (!first) return undefined;
  const usual = typeof first.defaultValue === 'number' ? first.defaultValue : DEFAULT_PAGE_SIZE;
  return amountOf(argumentOf(node, 'first'), operation, (size) =>
    between(typeof size === 'number' ? size : usual, LIMITS.pageSize),
  );
}

/** A field that requires a list, as `submitPosts` and `posts(ids:)` do, works once for each item. */
function listSizeOf({ node, field }: Selected, operation: OperationDefinitionNode): Amount | undefined {
  const list = field?.args.find(
    ({ type }) => type !== getNullableType(type) && isListType(getNullableType(type)),
  );
  if (!list) return undefined;
  return amountOf(argumentOf(node, list.name), operation, (items) =>
    between(Array.isArray(items) ? items.length : 1, LIMITS.postsPerBatch),
  );
}

const argumentOf = (node: FieldNode, wanted: string) =>
  node.arguments?.find(({ name }) => name.value === wanted)?.value;

function amountOf(
  value: ValueNode | undefined,
  { variableDefinitions = [] }: OperationDefinitionNode,
  measure: (value: unknown) => number,
): Amount {
  const written = (literal?: ValueNode) => measure(literal && valueFromASTUntyped(literal));
  if (value?.kind !== Kind.VARIABLE) return written(value);
  const name = value.name.value;
  const usual = written(
    variableDefinitions.find(({ variable }) => variable.name.value === name)?.defaultValue,
  );
  return (variables) => (Object.hasOwn(variables, name) ? measure(variables[name]) : usual);
}

const asFunction = (amount: Amount) => (typeof amount === 'number' ? () => amount : amount);

function sum(amounts: readonly Amount[]): Amount {
  const fixed = amounts.filter((each) => typeof each === 'number').reduce((total, each) => total + each, 0);
  const open = amounts.filter((each) => typeof each !== 'number');
  return open.length === 0
    ? fixed
    : (variables) => open.reduce((total, each) => total + each(variables), fixed);
}

function product(a: Amount, b: Amount): Amount {
  if (typeof a === 'number' && typeof b === 'number') return a * b;
  const [first, second] = [asFunction(a), asFunction(b)];
  return (variables) => first(variables) * second(variables);
}
