import { graphql, type ResultOf } from '../api/graphql';

export const DeliveriesQuery = graphql(`
  query Deliveries($filter: DeliveryFilter, $first: Int = 50, $after: String) {
    deliveries(filter: $filter, first: $first, after: $after) {
      nodes {
        id
        state
        action
        settings
        expiresAt
        targetType
        targetId
        subjectType
        subjectId
        cause
        conditionals
        actor {
          name
        }
        inspectionId
        endpoint
        attempts
        nextAttemptAt
        note
        createdAt
        finishedAt
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export type Delivery = ResultOf<typeof DeliveriesQuery>['deliveries']['nodes'][number];

export const DeliveryCountsQuery = graphql(`
  query DeliveryCounts {
    deliveryCounts {
      connected
      failed
      pending
      oldestPendingAt
    }
  }
`);

export const ResendDeliveries = graphql(`
  mutation ResendDeliveries($ids: [ID!]!) {
    changes: resendDeliveries(ids: $ids) {
      id
      refusal
    }
  }
`);

export const DismissDeliveries = graphql(`
  mutation DismissDeliveries($ids: [ID!]!) {
    changes: dismissDeliveries(ids: $ids) {
      id
      refusal
    }
  }
`);

/** The name of the endpoint that stands for the forum itself. */
export const THE_FORUM = 'forum';

/** The most ids that the API takes in one request. */
export const MOST_IDS = 200;

/** Nothing announces what has come of a delivery. A tab that is hidden does not look. */
export const LOOK_EVERY_MS = 5000;
