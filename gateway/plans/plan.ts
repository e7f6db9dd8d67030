import { collectSubFields } from '@graphql-tools/utils';
import {
  type ASTNode,
  type DocumentNode,
  type FieldNode,
  getNamedType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type InlineFragmentNode,
  isLeafType,
  isObjectType,
  isUnionType,
  Kind,
  type OperationDefinitionNode,
  parse,
  type SelectionNode,
  type SelectionSetNode,
  visit,
} from 'graphql';
import { groupBy } from '../../platform/collections';
import type { Ownership } from './ownership';

/** One operation on one subgraph, and what is then fetched for the entities in its answer. */
export interface Fetch {
  service: string;
  document: DocumentNode;
  variableNames: string[];
  hops: Hop[];
}

export interface Hop extends Fetch {
  /** From an answer's top to the entities. A step applies to objects of its type, and goes through lists. */
  path: Step[];
  typeName: string;
  resultNames: string[];
}

export interface Step {
  typeName: string;
  resultName: string;
}

export const ENTITIES_VARIABLE = '__entities';

const ENTITIES = parse(
  `query ($${ENTITIES_VARIABLE}: [_Any!]!) { _entities(representations: $${ENTITIES_VARIABLE}) }`,
  {
    noLocation: true,
  },
).definitions[0] as OperationDefinitionNode;

const NO_VARIABLES = { coerced: {}, sources: {} };

class NotPlain extends Error {}

/** For the root field that `info` is about. Null if it needs more than fields that are joined by `id`. */
export function planFor(info: GraphQLResolveInfo, ownership: Ownership): Fetch | null {
  try {
    return new Planner(info, ownership).root();
  } catch (error) {
    if (error instanceof NotPlain) return null;
    throw error;
  }
}

const field = (name: string): FieldNode => ({ kind: Kind.FIELD, name: { kind: Kind.NAME, value: name } });
const setOf = (selections: SelectionNode[]): SelectionSetNode => ({ kind: Kind.SELECTION_SET, selections });
const on = (typeName: string, selections: SelectionNode[]): InlineFragmentNode => ({
  kind: Kind.INLINE_FRAGMENT,
  typeCondition: { kind: Kind.NAMED_TYPE, name: field(typeName).name },
  selectionSet: setOf(selections),
});
const resultNameOf = ({ alias, name }: FieldNode) => (alias ?? name).value;

/** The nodes that ask for one result. */
type Asked = readonly [FieldNode, ...FieldNode[]];

/** Where a selection is being made. */
interface Place {
  service: string;
  path: Step[];
  hops: Hop[];
}

class Planner {
  constructor(
    private readonly info: GraphQLResolveInfo,
    private readonly ownership: Ownership,
  ) {}

  root(): Fetch {
    const { operation, fragments, parentType, fieldName, fieldNodes } = this.info;
    // With @skip or @include, the plan would depend on the variables.
    for (const node of [operation, ...Object.values(fragments)]) visit(node, { Directive: () => notPlain() });

    const [service = notPlain()] = this.ownership.servicesOf(parentType.name, fieldName);
    const place = { service, path: [], hops: [] };
    const selectionSet = setOf([this.field(parentType, fieldNodes as Asked, place)]);
    return this.fetch(place, { ...operation, variableDefinitions: [], selectionSet });
  }

  private field(parent: GraphQLObjectType, asked: Asked, place: Place): FieldNode {
    const [node] = asked;
    const type = getNamedType(parent.getFields()[node.name.value]?.type) ?? notPlain();
    if (isLeafType(type)) return node;

    const within = {
      ...place,
      path: [...place.path, { typeName: parent.name, resultName: resultNameOf(node) }],
    };
    return { ...node, selectionSet: setOf(this.selections(type, asked, within)) };
  }

  private selections(type: GraphQLNamedType, asked: Asked, place: Place): SelectionNode[] {
    if (isUnionType(type))
      return [
        field('__typename'),
        ...type.getTypes().map((each) => on(each.name, this.selections(each, asked, place))),
      ];
    if (!isObjectType(type)) return notPlain();

    const { schema, fragments } = this.info;
    const wanted = [
      ...collectSubFields(schema, fragments, NO_VARIABLES, type, [...asked]).fields.values(),
    ] as unknown as Asked[];
    if (wanted.some(([node]) => node.alias?.value.startsWith('__'))) notPlain();
    const byService = groupBy(
      wanted.filter(([{ name }]) => name.value !== '__typename'),
      ([{ name }]) => {
        const services = this.ownership.servicesOf(type.name, name.value);
        if (services.includes(place.service)) return place.service;
        return services.find((each) => this.ownership.leads(type.name, place.service, each)) ?? notPlain();
      },
    );

    const own = (byService.get(place.service) ?? []).map((each) => this.field(type, each, place));
    byService.delete(place.service);
    for (const [service, fields] of byService) place.hops.push(this.hop(type, fields, service, place.path));
    const lacksKey = byService.size > 0 && !own.some((node) => resultNameOf(node) === 'id');
    return [field('__typename'), ...(lacksKey ? [field('id')] : []), ...own];
  }

  private hop(type: GraphQLObjectType, fields: readonly Asked[], service: string, path: Step[]): Hop {
    const place = { service, path: [], hops: [] };
    const selections = fields.map((each) => this.field(type, each, place));
    const entities = ENTITIES.selectionSet.selections[0] as FieldNode;
    const selectionSet = setOf([
      { ...entities, selectionSet: setOf([on(type.name, [field('__typename'), ...selections])]) },
    ]);
    return {
      ...this.fetch(place, { ...ENTITIES, selectionSet }),
      path,
      typeName: type.name,
      resultNames: selections.map(resultNameOf),
    };
  }

  private fetch({ service, hops }: Place, operation: OperationDefinitionNode): Fetch {
    const used = variablesIn(operation.selectionSet);
    const given = (this.info.operation.variableDefinitions ?? []).filter(({ variable }) =>
      used.has(variable.name.value),
    );
    const variableNames = given.map(({ variable }) => variable.name.value);
    if (variableNames.includes(ENTITIES_VARIABLE)) notPlain();

    const variableDefinitions = [...(operation.variableDefinitions ?? []), ...given];
    const document = { kind: Kind.DOCUMENT, definitions: [{ ...operation, variableDefinitions }] } as const;
    return { service, hops, variableNames, document };
  }
}

function variablesIn(node: ASTNode): Set<string> {
  const names = new Set<string>();
  visit(node, { Variable: ({ name }) => void names.add(name.value) });
  return names;
}

function notPlain(): never {
  throw new NotPlain();
}
