import 'reflect-metadata';
import { Query, Resolver } from 'type-graphql';
import { groupBy } from '../../../platform/collections';
import { Allow, EVERY_ROLE } from '../../../platform/graphql/access';
import { operatorsFor } from '../../../rules/operators';
import { actionsFor, reaches } from '../../../rules/vocabulary';
import type { Catalogue } from './catalogue';
import { CatalogueView } from './catalogue.types';

export function describeCatalogue(catalogue: Catalogue): CatalogueView {
  const attributes = catalogue.attributes.map((spec) => ({
    aliases: [],
    ...spec,
    operators: operatorsFor(spec.type),
  }));
  const cheapestFirst = catalogue.assessors.map(({ spec }) => spec).sort((a, b) => a.cost - b.cost);
  return {
    contentTypes: catalogue.contentTypes.map((contentType) => ({
      ...contentType,
      attributes: attributes.filter(({ about }) => reaches(contentType, about)),
      actions: actionsFor(catalogue, contentType).map(({ name, spec }) => ({ ...spec, name })),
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
}
