import { keyOf, queryClient } from '../api/cache';
import { graphql } from '../api/graphql';
import { useApiQuery } from '../api/hooks';
import { refresher, useSubscription } from '../api/live';
import { InspectionQuery } from '../inspection/inspection-query';
import { PostQuery } from '../posts/post-query';
import { QueueQuery } from './use-queue';

const AttentionFragment = graphql(`
  fragment Counts on Attention {
    total
    held
    memberReported
    ruleReported
    appealed
    boards {
      boardId
      total
    }
  }
`);

const AttentionQuery = graphql(
  `
    query Attention {
      attention {
        ...Counts
      }
    }
  `,
  [AttentionFragment],
);

const AttentionChanges = graphql(
  `
    subscription AttentionChanges {
      attention: attentionUpdated {
        ...Counts
      }
    }
  `,
  [AttentionFragment],
);

const refreshQueue = refresher(QueueQuery, PostQuery, InspectionQuery);

export const useAttention = () => useApiQuery(AttentionQuery, {}).data?.attention;

/** For the shell. It keeps the counts current, and with them whatever shows a part of the queue. */
export function useLiveAttention() {
  useSubscription(
    AttentionChanges,
    {},
    {
      onData(data) {
        const queryKey = [keyOf(AttentionQuery), {}];
        // An answer on its way may be older than this.
        void queryClient.cancelQueries({ queryKey }).then(() => queryClient.setQueryData(queryKey, data));
        refreshQueue();
      },
    },
  );
  return useAttention();
}
