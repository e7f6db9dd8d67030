import { parse } from 'graphql';
import { groupBy } from '../../../platform/collections';
import type { ContentDeclaration } from '../../../platform/content/declaration';
import type { Peers } from '../../../platform/graphql/peers';
import { readRuleset } from '../../../rules/read/read-ruleset';
import type { Conditional } from '../../../rules/ruleset';
import type { AttributeSpec, Vocabulary } from '../../../rules/vocabulary';
import { type Assessor, serviceAssessor } from '../assessments/assessor';

const SPEAKS_PROTOCOL = parse('query SpeaksProtocol { __type(name: "ActionRequest") { name } }');
const DECLARATION = parse('query Declaration { contentDeclaration }');

export interface KnownContentType extends ContentDeclaration {
  service: string;
}

/** Every content type, attribute and action that there is. The inspection service has none of its own built in. */
export class Catalogue implements Vocabulary {
  readonly attributes: readonly AttributeSpec[];
  readonly builtInConditionals: readonly Conditional[];
  private readonly chains: ReadonlyMap<string, readonly Assessor[]>;

  constructor(
    readonly contentTypes: readonly KnownContentType[],
    readonly assessors: readonly Assessor[],
  ) {
    const offers = assessors
      .flatMap((assessor) =>
        Object.entries(assessor.spec.attributes).map(([own, spec]) => ({
          name: `${assessor.spec.name}:${own}`,
          spec,
          assessor,
        })),
      )
      .sort((a, b) => Number(!!a.spec.fallback) - Number(!!b.spec.fallback));
    const byName = groupBy(offers, ({ name }) => name);

    this.chains = new Map([...byName].map(([name, chain]) => [name, chain.map(({ assessor }) => assessor)]));
    this.attributes = offers
      .filter((offer) => byName.get(offer.name)?.[0] === offer)
      .map(({ name, spec: { type, description, aliases = [] }, assessor: { spec } }) => ({
        name,
        type,
        description,
        about: spec.about,
        cost: spec.cost,
        aliases: aliases.map((alias) => `${spec.name}:${alias}`),
      }))
      .sort((a, b) => a.name.localeCompare(b.name, 'en'));
    this.builtInConditionals = contentTypes.flatMap((contentType) => this.readBuiltIns(contentType));
  }

  /** Asks each other service whether it holds a content type. */
  static async learn(peers: Peers, self: string, ownAssessors: readonly Assessor[]): Promise<Catalogue> {
    const ask = async (service: string): Promise<KnownContentType[]> =>
      service !== self && (await peers.callWhenUp(service, SPEAKS_PROTOCOL))
        ? [{ ...(await peers.callWhenUp<ContentDeclaration>(service, DECLARATION)), service }]
        : [];
    const contentTypes = (await Promise.all(peers.names.toSorted().map(ask))).flat();
    const declared = contentTypes.flatMap(({ service, assessments }) =>
      assessments.map((spec) => serviceAssessor(spec, service, peers)),
    );
    return new Catalogue(contentTypes, [...ownAssessors, ...declared]);
  }

  /** The content types that have events. */
  get inspected(): KnownContentType[] {
    return this.contentTypes.filter(({ events }) => events.length > 0);
  }

  /** In the order in which to ask them. */
  assessorsOf(attribute: string): readonly Assessor[] {
    return this.chains.get(attribute) ?? [];
  }

  contentType(name: string): KnownContentType {
    const contentType = this.contentTypes.find((each) => each.name === name);
    if (!contentType) throw new Error(`No service holds the content type "${name}".`);
    return contentType;
  }

  private readBuiltIns({ name, builtInConditionals }: KnownContentType): readonly Conditional[] {
    if (!builtInConditionals) return [];
    const { ruleset, diagnostics } = readRuleset(JSON.stringify({ [name]: builtInConditionals }), this);
    if (!ruleset)
      throw new Error(`The built-in conditionals of ${name} are invalid: ${diagnostics[0]?.message}`);
    return ruleset.conditionals;
  }
}
