import { graphql, type ResultOf } from '../api/graphql';
import { TraceFragment } from '../components/trace';
import { DecidableFragment } from '../deciding/use-reading';
import { InspectionRowFragment } from '../log/inspection-rows';
import { ActionFragment } from './action-list';
import { AssessmentFragment } from './assessment-list';

export const InspectionQuery = graphql(
  `
    query Inspection($id: ID!) {
      inspection(id: $id) {
        ...InspectionRow
        revision
        rulesetVersion
        monitored
        error
        loop
        heldByBreaker
        causeId
        followUpIds
        previousData
        occurredAt
        finishedAt
        actionEntries: actions {
          ...ActionEntry
        }
        assessments {
          ...AssessmentEntry
        }
        trace {
          ...Trace
        }
        post: subject {
          __typename
          ... on Post {
            ...Decidable
          }
        }
      }
    }
  `,
  [InspectionRowFragment, ActionFragment, AssessmentFragment, TraceFragment, DecidableFragment],
);

export type Inspection = NonNullable<ResultOf<typeof InspectionQuery>['inspection']>;
