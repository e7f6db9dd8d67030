import { parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import { groupBy } from '../../../platform/collections';
import { type ContentDeclaration, REPORTS_TO_HIDE } from '../../../platform/content/declaration';
import type { Peers } from '../../../platform/graphql/peers';
import { checkDistinct, type Plugin } from '../../../platform/plugins';
import type { Logger } from '../../../platform/telemetry';
import { EACH_LIST, splitAttribute, withoutArguments } from '../../../rules/attribute-names';
import { readRuleset } from '../../../rules/read/read-ruleset';
import type { Conditional, RulesetSettings } from '../../../rules/ruleset';
import type { AttributeSpec, AttributeTraits, Vocabulary } from '../../../rules/vocabulary';
import { type Assessor, ownAssessor, pluginAssessor, serviceAssessor } from '../assessments/assessor';
import { BUILT_IN_ASSESSMENTS } from '../assessments/built-in';

const SPEAKS_PROTOCOL = parse('query SpeaksProtocol { __type(name: "ActionRequest") { name } }');
const DECLARATION = parse('query Declaration { contentDeclaration }');

export interface KnownContentType extends ContentDeclaration {
  service: string;
}

/** Without its function, so that the vocabulary is plain data. */
const traitsOf = (spec: AttributeTraits) => JSON.parse(JSON.stringify(spec)) as AttributeTraits;

/** Every content type, attribute and action that there is. The inspection service has none of its own built in. */
export class Catalogue implements Vocabulary {
  readonly attributes: readonly AttributeSpec[];
  private readonly builtIns = new LRUCache<string, readonly Conditional[]>({ max: 100 });

  private readonly secrets: ReadonlySet<string>;
  private readonly chains: ReadonlyMap<string, readonly Assessor[]>;

  constructor(
    readonly contentTypes: readonly KnownContentType[],
    readonly assessors: readonly Assessor[],
    /** The assessments and actions that plugins provide, as `contact` and `user:greet`. */
    readonly pluginNames: readonly string[],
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
      .map(({ name, spec, assessor }) => ({
        ...traitsOf(spec),
        name,
        about: assessor.spec.about,
        cost: assessor.spec.cost,
        aliases: (spec.aliases ?? []).map((alias) => `${assessor.spec.name}:${alias}`),
      }))
      .sort((a, b) => a.name.localeCompare(b.name, 'en'));
    this.secrets = new Set(this.attributes.filter(({ secret }) => secret).map(({ name }) => name));
    // A mistake in them stops the start.
    this.builtInsFor({ reportsToHide: 1 });
  }

  /** Asks each other service whether it holds a content type. */
  static async learn(
    peers: Peers,
    self: string,
    own: readonly Assessor[],
    plugins: readonly Plugin[],
    logger: Logger,
  ): Promise<Catalogue> {
    const ask = async (service: string): Promise<KnownContentType[]> =>
      service !== self && (await peers.callWhenUp(service, SPEAKS_PROTOCOL))
        ? [{ ...(await peers.callWhenUp<ContentDeclaration>(service, DECLARATION)), service }]
        : [];
    const contentTypes = (await Promise.all(peers.names.toSorted().map(ask))).flat();
    const declared = contentTypes.flatMap(({ service, assessments }) =>
      assessments.map((spec) => serviceAssessor(spec, service, peers)),
    );
    const builtIn = [...BUILT_IN_ASSESSMENTS.map(ownAssessor), ...own, ...declared];
    const added = plugins.flatMap(({ assessments = [] }) => assessments);
    // Assessments can share a name within a plugin, but not across plugins.
    checkDistinct(
      [builtIn.map(({ spec }) => spec), ...plugins.map(({ assessments = [] }) => assessments)].flatMap(
        (specs) => [...new Set(specs.map(({ name }) => name))],
      ),
    );
    checkDistinct(
      added.flatMap(({ name, attributes }) => Object.keys(attributes).map((each) => `${name}:${each}`)),
    );
    const addedActions = plugins.flatMap(({ actions = {} }) =>
      Object.entries(actions).flatMap(([target, list]) => list.map(({ name }) => `${target}:${name}`)),
    );
    return new Catalogue(
      contentTypes,
      [...builtIn, ...added.map((each) => pluginAssessor(each, logger))],
      [...added.map(({ name }) => name), ...addedActions],
    );
  }

  /** The content types that have events. */
  get inspected(): KnownContentType[] {
    return this.contentTypes.filter(({ events }) => events.length > 0);
  }

  /** In the order in which to ask them. */
  assessorsOf(attribute: string): readonly Assessor[] {
    const declared = withoutArguments(attribute);
    return this.chains.get(declared) ?? this.chains.get(`${splitAttribute(declared)[0]}:${EACH_LIST}`) ?? [];
  }

  isSecret(attribute: string): boolean {
    return this.secrets.has(withoutArguments(attribute));
  }

  contentType(name: string): KnownContentType {
    const contentType = this.contentTypes.find((each) => each.name === name);
    if (!contentType) throw new Error(`No service holds the content type "${name}".`);
    return contentType;
  }

  builtInsFor({ reportsToHide }: Pick<RulesetSettings, 'reportsToHide'>): readonly Conditional[] {
    const conditionals =
      this.builtIns.get(String(reportsToHide)) ??
      this.contentTypes.flatMap((contentType) => this.readBuiltIns(contentType, reportsToHide));
    this.builtIns.set(String(reportsToHide), conditionals);
    return conditionals;
  }

  private readBuiltIns(
    { name, builtInConditionals = [] }: KnownContentType,
    reportsToHide: number | null,
  ): readonly Conditional[] {
    const sources = builtInConditionals
      .map((conditional) => JSON.stringify({ ...conditional, breaker: false }))
      .filter((source) => reportsToHide !== null || !source.includes(REPORTS_TO_HIDE))
      .map((source) => source.replaceAll(REPORTS_TO_HIDE, String(reportsToHide)));
    const { ruleset, diagnostics } = readRuleset(`{ "${name}": [${sources.join()}] }`, this);
    const [problem] = diagnostics.inSourceOrder();
    if (!ruleset || problem)
      throw new Error(`The built-in conditionals of ${name} are invalid: ${problem?.message}`);
    return ruleset.conditionals;
  }
}
