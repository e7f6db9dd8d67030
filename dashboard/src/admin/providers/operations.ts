import { graphql, type ResultOf } from '../../api/graphql';

export const ProvidersQuery = graphql(`
  query Providers {
    providers {
      name
      title
      assessment
      options
      state
      pausedUntil
      lastError
      lastErrorAt
      enabled
      baseUrl
      defaultBaseUrl
      hasKey
      timeoutMs
      requestsPerMinute
      batchSize
      model
      siteUrl
      doNotStore
      sendFeedback
    }
  }
`);

export type Provider = ResultOf<typeof ProvidersQuery>['providers'][number];

export const ConfigureProvider = graphql(`
  mutation ConfigureProvider($name: ProviderName!, $input: ProviderInput!) {
    configureProvider(name: $name, input: $input) {
      name
    }
  }
`);

export const TestProvider = graphql(`
  mutation TestProvider($name: ProviderName!) {
    testProvider(name: $name) {
      ok
      problem
    }
  }
`);
