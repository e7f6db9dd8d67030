import { Group, Text } from '@mantine/core';
import { Link } from 'wouter';
import { graphql, type ResultOf } from '../api/graphql';
import { VisibilityBadge } from '../components/badges';
import { excerptOf } from '../components/format';
import { Inline } from '../components/forum-text';
import { nameOf, postPath } from '../components/links';
import { RelativeTime } from '../components/relative-time';
import { Dotted, Rows } from '../components/rows';
import classes from './post.module.css';

export const PostBriefFragment = graphql(`
  fragment PostBrief on Post {
    id
    title
    content
    visibility
    boardId
    createdAt
    author {
      id
      name
    }
  }
`);

interface PostBriefsProps {
  label: string;
  posts: ResultOf<typeof PostBriefFragment>[];
  /** What tells them apart: in a thread it is who wrote each, and for one member it is where. */
  by: 'author' | 'board';
  currentId?: string;
}

export function PostBriefs({ label, posts, by, currentId }: PostBriefsProps) {
  return (
    <Rows label={label}>
      {posts.map((post) => {
        const current = post.id === currentId;
        const name = by === 'author' ? nameOf(post.author) : post.boardId;
        return (
          <li key={post.id}>
            <Link href={postPath(post.id)} className={classes.brief} aria-current={current || undefined}>
              <Group justify="space-between" gap="xs" wrap="nowrap">
                <Text size="xs" c="dimmed" truncate>
                  <Dotted parts={[name && <Inline>{name}</Inline>, <RelativeTime at={post.createdAt} />]} />
                </Text>
                {post.visibility !== 'VISIBLE' && <VisibilityBadge visibility={post.visibility} />}
              </Group>
              <Text
                size="sm"
                lineClamp={by === 'author' ? 3 : 2}
                dir="auto"
                c={current ? 'dimmed' : undefined}
                style={{ overflowWrap: 'anywhere' }}
              >
                {current ? 'This post' : excerptOf(post)}
              </Text>
            </Link>
          </li>
        );
      })}
    </Rows>
  );
}
