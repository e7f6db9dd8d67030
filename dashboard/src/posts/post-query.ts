import { graphql, type ResultOf } from '../api/graphql';
import { useApiQuery } from '../api/hooks';
import { refresher, useSubscription } from '../api/live';
import { NoteFragment } from '../components/notes';
import { TraceFragment } from '../components/trace';
import { DecidableFragment } from '../deciding/use-reading';
import { CompletionFragment } from '../inspection/incomplete-note';
import { ScoresQuery } from '../scores/use-scores';

export const PostQuery = graphql(
  `
    query Post($id: ID!) {
      post(id: $id) {
        ...Decidable
        boardId
        createdAt
        editedAt
        attachments {
          name
          type
          bytes
        }
        thread {
          id
          title
        }
        appeal {
          open
          reason
          createdAt
        }
        reports {
          id
          open
          reason
          createdAt
          conditionals
          byRule
          reporter {
            id
            name
          }
        }
        notes {
          ...NoteEntry
        }
        review {
          reasons
          conditionals
        }
        revisions(first: 2) {
          nodes {
            number
            title
            content
          }
        }
      }
      acted: inspections(
        filter: { contentType: "post", entityIds: [$id], acted: true, screening: false }
        first: 5
      ) {
        nodes {
          id
          revision
          heldByBreaker
          trace {
            ...Trace
          }
        }
      }
      recent: inspections(filter: { contentType: "post", entityIds: [$id], screening: false }, first: 20) {
        nodes {
          ...Completion
          revision
        }
      }
    }
  `,
  [CompletionFragment, DecidableFragment, NoteFragment, TraceFragment],
);

export type Post = NonNullable<ResultOf<typeof PostQuery>['post']>;
export type Acted = ResultOf<typeof PostQuery>['acted']['nodes'];
export type Recent = ResultOf<typeof PostQuery>['recent']['nodes'];

const EntityChanges = graphql(`
  subscription EntityChanges($id: ID!, $type: String!) {
    inspectionUpdated(filter: { contentType: $type, entityIds: [$id] }) {
      id
    }
  }
`);

/** Calls back whenever something may have happened to one entity. */
export function useEntityChanges(
  entity: { type: string; id: string } | undefined,
  onChange: () => void,
): void {
  useSubscription(EntityChanges, entity ?? { type: '', id: '' }, {
    onData: onChange,
    onStart: onChange,
    enabled: !!entity,
  });
}

const refreshPost = refresher(PostQuery, ScoresQuery);

/** A post, kept current. It is never taken from the cache, where an old text would pass for the one to read. */
export function useLivePost(id: string) {
  useEntityChanges({ type: 'post', id }, refreshPost);
  return useApiQuery(PostQuery, { id }, { gcTime: 0 });
}
