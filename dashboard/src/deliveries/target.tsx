import { useQuery } from '@tanstack/react-query';
import DataLoader from 'dataloader';
import { Link } from 'wouter';
import { graphql } from '../api/graphql';
import { useApiQuery } from '../api/hooks';
import { request } from '../api/request';
import { excerptOf, sentence } from '../components/format';
import { Inline } from '../components/forum-text';
import { memberPath, postPath } from '../components/links';
import classes from './deliveries.module.css';
import { type Delivery, MOST_IDS } from './operations';

const MemberName = graphql(`
  query MemberName($id: ID!) {
    user(id: $id) {
      name
    }
  }
`);

const PostTexts = graphql(`
  query PostTexts($ids: [ID!]!) {
    posts(ids: $ids) {
      title
      content
    }
  }
`);

/** These only help to tell rows apart, so they need not be as fresh as the rows. */
const SELDOM = { staleTime: 5 * 60_000 };

const postTexts = new DataLoader(
  async (ids: readonly string[]) => (await request(PostTexts, { ids: [...ids] })).posts,
  { cache: false, maxBatchSize: MOST_IDS },
);

/** The start of a post's text. Those of a whole list come in one request. */
export function PostExcerpt({ id }: { id: string }) {
  const { data } = useQuery({ queryKey: ['PostExcerpt', id], queryFn: () => postTexts.load(id), ...SELDOM });
  return <div className={classes.excerpt}>{data && <bdi>{excerptOf(data)}</bdi>}</div>;
}

function Member({ id }: { id: string }) {
  const name = useApiQuery(MemberName, { id }, SELDOM).data?.user?.name;
  return (
    <Link href={memberPath(id)}>
      <Inline>{name?.trim() ? name : `member ${id}`}</Inline>
    </Link>
  );
}

function pathOf({ targetType, targetId, subjectType, subjectId }: Delivery): string {
  if (targetType === 'post') return postPath(targetId);
  // A thread has no page of its own, and is shown with each of its posts.
  if (targetType === 'thread' && subjectType === 'post' && subjectId) return postPath(subjectId);
  return `/log?${new URLSearchParams({ type: targetType, id: targetId })}`;
}

/** What a delivery acts on, to stand in a sentence. */
export function TargetLink({ delivery }: { delivery: Delivery }) {
  const { targetType, targetId } = delivery;
  if (targetType === 'user') return <Member id={targetId} />;
  return (
    <Link href={pathOf(delivery)}>
      {sentence(targetType).toLowerCase()} <Inline>{targetId}</Inline>
    </Link>
  );
}
