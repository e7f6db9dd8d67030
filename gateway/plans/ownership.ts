import { type ConstDirectiveNode, Kind, parse, valueFromASTUntyped } from 'graphql';

type Join = Record<string, unknown> & { graph: string };

const argumentsOf = (directives: readonly ConstDirectiveNode[] = [], name: string) =>
  directives
    .filter((directive) => directive.name.value === name)
    .map(({ arguments: given = [] }) =>
      Object.fromEntries(given.map((each) => [each.name.value, valueFromASTUntyped(each.value)])),
    );

/** Which subgraph gives which field, as the supergraph says. It knows only the plain cases. */
export class Ownership {
  private readonly types = new Map<string, Join[]>();
  private readonly fields = new Map<string, Join[]>();

  constructor(supergraphSdl: string) {
    const { definitions } = parse(supergraphSdl, { noLocation: true });
    const graphs = definitions.flatMap((each) =>
      each.kind === Kind.ENUM_TYPE_DEFINITION && each.name.value === 'join__Graph' ? (each.values ?? []) : [],
    );
    const names = new Map<unknown, string>(
      graphs.map(({ name, directives }) => [
        name.value,
        String(argumentsOf(directives, 'join__graph')[0]?.name),
      ]),
    );
    const joinsIn = (directives: readonly ConstDirectiveNode[] | undefined, name: string) =>
      argumentsOf(directives, name).map((join) => ({ ...join, graph: names.get(join.graph) ?? '' }));

    for (const type of definitions) {
      if (type.kind !== Kind.OBJECT_TYPE_DEFINITION) continue;
      const holders = joinsIn(type.directives, 'join__type');
      this.types.set(type.name.value, holders);
      for (const field of type.fields ?? []) {
        const own = joinsIn(field.directives, 'join__field');
        this.fields.set(
          `${type.name.value}.${field.name.value}`,
          own.length > 0 ? own : holders.map(({ graph }) => ({ graph })),
        );
      }
    }
  }

  /** None for a field that requires, provides or overrides anything. */
  servicesOf(typeName: string, fieldName: string): string[] {
    const joins = this.fields.get(`${typeName}.${fieldName}`) ?? [];
    return joins.every((join) => Object.keys(join).length === 1) ? joins.map(({ graph }) => graph) : [];
  }

  /** Whether one service can name the entity by its `id`, and the other can look it up by that. */
  leads(typeName: string, from: string, to: string): boolean {
    const looksUp = ({ graph, key, resolvable }: Join) =>
      graph === to && key === 'id' && resolvable !== false;
    return this.servicesOf(typeName, 'id').includes(from) && !!this.types.get(typeName)?.some(looksUp);
  }
}
