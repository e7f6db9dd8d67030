import { graphql, type ResultOf } from '../api/graphql';

export const VersionFragment = graphql(`
  fragment Version on Ruleset {
    version
    publishedAt
    publisher {
      name
    }
    restores
    comment
  }
`);

export const RulesetQuery = graphql(
  `
    query Ruleset($version: Int) {
      ruleset(version: $version) {
        ...Version
        source
      }
    }
  `,
  [VersionFragment],
);

export type Version = ResultOf<typeof VersionFragment>;
export type Ruleset = NonNullable<ResultOf<typeof RulesetQuery>['ruleset']>;

export const CatalogueQuery = graphql(`
  query RulesCatalogue {
    catalogue {
      contentTypes {
        name
        description
        hasCriteria
        events {
          name
          description
          byDefault
        }
        attributes {
          name
          description
          type
          aliases
          forms
          operators
        }
        actions {
          name
          description
          settings {
            name
            description
            type
            required
            default
          }
        }
      }
    }
  }
`);

export const VersionsQuery = graphql(
  `
    query RulesetVersions($after: String) {
      rulesets(first: 30, after: $after) {
        nodes {
          ...Version
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [VersionFragment],
);
