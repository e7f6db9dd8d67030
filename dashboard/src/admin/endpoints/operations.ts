import { graphql, type ResultOf } from '../../api/graphql';

export const EndpointsQuery = graphql(`
  query Endpoints {
    endpoints {
      name
      kind
      origin
      software
      gone
      pausedUntil
      lastError
      lastContactAt
      apiUsername
      requestsPerMinute
      eventPath
      lastEventAt
    }
  }
`);

export type Endpoint = ResultOf<typeof EndpointsQuery>['endpoints'][number];

const SavedFragment = graphql(`
  fragment Saved on SavedEndpoint {
    secret
    endpoint {
      name
      kind
      eventPath
    }
  }
`);

export type Saved = ResultOf<typeof SavedFragment>;

export const SetEndpoint = graphql(
  `
    mutation SetEndpoint($name: String!, $input: EndpointInput!) {
      setEndpoint(name: $name, input: $input) {
        ...Saved
      }
    }
  `,
  [SavedFragment],
);

export const RotateEndpointSecret = graphql(
  `
    mutation RotateEndpointSecret($name: String!) {
      rotateEndpointSecret(name: $name) {
        ...Saved
      }
    }
  `,
  [SavedFragment],
);

export const RemoveEndpoint = graphql(`
  mutation RemoveEndpoint($name: String!) {
    removeEndpoint(name: $name) {
      name
    }
  }
`);

export const TestEndpoint = graphql(`
  mutation TestEndpoint($name: String!) {
    testEndpoint(name: $name) {
      ok
      problem
    }
  }
`);
