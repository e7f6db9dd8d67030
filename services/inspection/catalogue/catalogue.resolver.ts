import 'reflect-metadata';
import { Query, Resolver } from 'type-graphql';
import { groupBy } from '../../../platform/collections';
import { Allow, EVERY_ROLE } from '../../../platform/graphql/access';
import { Json } from '../../../platform/graphql/scalars';
import { sampleForms } from '../../../rules/attribute-names';
import { rulesetJsonSchema } from '../../../rules/json-schema';
import { operatorsFor } from '../../../rules/operators';
import { actionsFor, canMeasure } from '../../../rules/vocabulary';
import type { Catalogue } from './catalogue';
import { CatalogueView } from './catalogue.types';

function describeCatalogue(catalogue: Catalogue): CatalogueView {
  const attributes = catalogue.attributes.map((spec) => ({
    aliases: [],
    ...spec,
    forms: sampleForms(spec),
    operators: operatorsFor(spec.type),
  }));
  const cheapestFirst = catalogue.assessors.map(({ spec }) => spec).sort((a, b) => a.cost - b.cost);
  return {
    contentTypes: catalogue.contentTypes.map((contentType) => ({
      ...contentType,
      attributes: attributes.filter((spec) => canMeasure(contentType, spec)),
      hasCriteria: !!contentType.hasCriteria,
      actions: actionsFor(catalogue, contentType).map(({ name, spec }) => ({
        ...spec,
        name,
        settings: spec.settings.map((setting) => ({ required: false, ...setting })),
      })),
    })),
    assessments: [...groupBy(cheapestFirst, ({ name }) => name)].map(([name, [first]]) => ({
      name,
      description: first?.description ?? '',
      attributes: attributes.filter((attribute) => attribute.name.startsWith(`${name}:`)),
    })),
  };
}

@Resolver()
export class CatalogueResolver {
  constructor(private readonly known: Catalogue) {}

  @Allow(EVERY_ROLE)
  @Query(() => CatalogueView, {
    description: 'The content types, events, attributes and actions that a ruleset may name.',
  })
  catalogue(): CatalogueView {
    return describeCatalogue(this.known);
  }

  @Allow(EVERY_ROLE)
  @Query(() => Json, { description: 'A JSON Schema of rulesets for editors, with what plugins add.' })
  rulesetSchema(): object {
    return rulesetJsonSchema(this.known);
  }
}
