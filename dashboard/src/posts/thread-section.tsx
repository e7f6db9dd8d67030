import { Anchor, Text } from '@mantine/core';
import { useEffect, useState } from 'react';
import { graphql } from '../api/graphql';
import { usePages } from '../api/hooks';
import { Inline } from '../components/forum-text';
import { Section } from '../components/page';
import { Loaded, LoadMore } from '../components/states';
import { PostBriefFragment, PostBriefs } from './post-briefs';

const BEFORE = 3;
const AFTER = 2;
const PAGES_SEARCHED = 5;

const ThreadPosts = graphql(
  `
    query ThreadPosts($id: ID!, $after: String) {
      thread(id: $id) {
        posts(first: 20, after: $after) {
          nodes {
            ...PostBrief
          }
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    }
  `,
  [PostBriefFragment],
);

/** The posts around one, in the order in which they were written. */
export function ThreadSection({
  thread,
  postId,
}: {
  thread: { id: string; title: string | null };
  postId: string;
}) {
  const [whole, setWhole] = useState(false);
  const pages = usePages(ThreadPosts, { id: thread.id }, (data) => data.thread?.posts);
  const { data, hasNextPage, isFetching, isError, pageCount, fetchNextPage } = pages;
  const posts = data?.toReversed() ?? [];
  const place = posts.findIndex(({ id }) => id === postId);

  // A thread is read from its end, so an older post takes a few pages to reach.
  const searching = place < BEFORE && hasNextPage && pageCount < PAGES_SEARCHED && !isError;
  useEffect(() => {
    if (searching && !isFetching) void fetchNextPage();
  }, [searching, isFetching, fetchNextPage]);

  const near =
    place === -1 ? posts.slice(-BEFORE) : posts.slice(Math.max(0, place - BEFORE), place + AFTER + 1);
  const hasMore = near.length < posts.length || hasNextPage;
  return (
    <Section
      title="Thread"
      aside={
        hasMore && (
          <Anchor component="button" size="xs" onClick={() => setWhole(!whole)}>
            {whole ? 'Show less' : 'Show more of it'}
          </Anchor>
        )
      }
    >
      {thread.title && (
        <Text size="sm" c="dimmed" mt={-6} lineClamp={2}>
          <Inline>{thread.title}</Inline>
        </Text>
      )}
      <Loaded query={pages}>
        {() => (
          <>
            {place === -1 && !searching && (
              <Text size="sm" c="dimmed">
                This post is further back. These are the latest.
              </Text>
            )}
            {whole && <LoadMore pages={pages} />}
            <PostBriefs
              label="Posts in the thread"
              posts={whole ? posts : near}
              by="author"
              currentId={postId}
            />
          </>
        )}
      </Loaded>
    </Section>
  );
}
