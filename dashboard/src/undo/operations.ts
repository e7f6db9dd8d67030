import { graphql, type ResultOf } from '../api/graphql';
import { useApiQuery } from '../api/hooks';

const POLL_MS = 600;

export const StartUndo = graphql(`
  mutation StartUndo($input: UndoInput!, $preview: Boolean!) {
    startUndo(input: $input, preview: $preview) {
      id
    }
  }
`);

export const CancelUndo = graphql(`
  mutation CancelUndo($id: ID!) {
    cancelUndo(id: $id) {
      id
    }
  }
`);

export const UndoQuery = graphql(`
  query Undo($id: ID!) {
    undo(id: $id) {
      id
      preview
      status
      done
      total
      error
      until
      tallies {
        action
        lifted
        stands
        alreadyEnded
      }
      samples {
        action
        outcome
        note
        inspectionId
        inspection {
          data
          entityId
        }
      }
    }
  }
`);

export type Undo = NonNullable<ResultOf<typeof UndoQuery>['undo']>;

/** Follows an undo, or a preview of one, until it has ended. */
export function useUndo(id: string | undefined) {
  const { data, error, refetch } = useApiQuery(
    UndoQuery,
    { id: id ?? '' },
    { enabled: !!id, refetchInterval: ({ state }) => state.data?.undo?.status === 'RUNNING' && POLL_MS },
  );
  return { data: data?.undo ?? undefined, error, refetch };
}

export const sumOf = ({ tallies }: Undo, outcome: 'lifted' | 'stands' | 'alreadyEnded') =>
  tallies.reduce((sum, tally) => sum + tally[outcome], 0);
