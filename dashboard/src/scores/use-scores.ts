import { useEffect, useRef } from 'react';
import { graphql, type ResultOf } from '../api/graphql';
import { useApiQuery } from '../api/hooks';
import { MeasuredFragment } from '../components/measured';

/** Learning usually takes a second, and longer in a forum with many lessons. */
const LOOK_AGAIN_AFTER_S = [1, 2, 3, 5, 8, 15, 30, 60];

export const ScoresQuery = graphql(
  `
    query Scores($id: ID!) {
      inspection(id: $id) {
        scores {
          attribute
          correctable
          logged {
            ...Measured
          }
          current {
            ...Measured
          }
          correction {
            value
            fromDecision
            unsent
            correctedAt
            actor {
              name
            }
          }
        }
      }
    }
  `,
  [MeasuredFragment],
);

export type Score = NonNullable<ResultOf<typeof ScoresQuery>['inspection']>['scores'][number];

/** The scores of an inspected text. Nothing announces that a correction has been learned or sent, so it looks. */
export function useScores(inspectionId: string) {
  const query = useApiQuery(ScoresQuery, { id: inspectionId }, { gcTime: 0, keepPrevious: true });
  const { data, refetch } = query;
  const corrections = data?.inspection?.scores.map(({ correction }) => correction?.correctedAt).join();
  const known = useRef(corrections);
  useEffect(() => {
    const changed = known.current !== undefined && known.current !== corrections;
    known.current = corrections;
    if (!changed) return;
    const timers = LOOK_AGAIN_AFTER_S.map((seconds) =>
      setTimeout(() => void refetch({ cancelRefetch: false }), seconds * 1000),
    );
    return () => timers.forEach(clearTimeout);
  }, [corrections, refetch]);
  return query;
}
