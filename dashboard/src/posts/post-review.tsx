import { Group, Text } from '@mantine/core';
import { FileQuestion, Paperclip } from 'lucide-react';
import type { ReactNode } from 'react';
import { VisibilityBadge } from '../components/badges';
import { formatNumber } from '../components/format';
import { Inline } from '../components/forum-text';
import { MemberLink } from '../components/links';
import { Notes } from '../components/notes';
import { Columns } from '../components/page';
import { RelativeTime } from '../components/relative-time';
import { Dotted } from '../components/rows';
import { EmptyState, Loaded } from '../components/states';
import { useDraft } from '../components/use-draft';
import { type Decided, PostDecision } from '../deciding/post-decision';
import { useClaim } from '../deciding/use-claim';
import { useReading } from '../deciding/use-reading';
import { DeliveriesSection } from '../deliveries/deliveries-section';
import { AuthorSection } from '../members/author-section';
import { ScoresSection } from '../scores/scores-section';
import { type Acted, type Post, type Recent, useLivePost } from './post-query';
import { EditSection, PostText } from './post-text';
import classes from './post.module.css';
import { ReasonsSection } from './reasons-section';
import { ThreadSection } from './thread-section';

interface PostReviewProps {
  /** Leaves out the decision bar, as while its keys belong to a selection. */
  readOnly?: boolean;
  onDecided?: (decided: Decided) => void;
  /** Further sections, below the rest. */
  children?: ReactNode;
}

function Byline({ post: { author, boardId, createdAt, editedAt, visibility } }: { post: Post }) {
  return (
    <>
      <div>
        <Dotted
          parts={[
            <b>
              <MemberLink member={author} />
            </b>,
            boardId && <Inline>{boardId}</Inline>,
            <RelativeTime at={createdAt} />,
            editedAt && (
              <>
                edited <RelativeTime at={editedAt} />
              </>
            ),
          ]}
        />
      </div>
      <VisibilityBadge visibility={visibility} />
    </>
  );
}

function Attachments({ attachments }: Pick<Post, 'attachments'>) {
  return attachments.map(({ name, type, bytes }, index) => (
    <Group key={index} gap={6} wrap="nowrap">
      <Paperclip size={14} />
      <Text size="sm" c="dimmed">
        <Dotted
          parts={[
            <Inline>{name ?? 'Attachment'}</Inline>,
            type && <Inline>{type}</Inline>,
            bytes && `${formatNumber(Math.ceil(bytes / 1000))} kB`,
          ]}
        />
      </Text>
    </Group>
  ));
}

function Review({
  post,
  acted,
  recent,
  readOnly,
  onDecided,
  children,
}: PostReviewProps & { post: Post; acted: Acted; recent: Recent }) {
  const reading = useReading(post);
  const { seen, earlier } = reading;
  const note = useDraft('note', 'post', post.id);
  useClaim(post);
  const trace = acted.flatMap(({ revision, trace }) => (revision === seen.revision ? trace : []));
  const before = seen.revisions.nodes.find(({ number }) => number === seen.revision - 1);
  const ofThisText = recent.filter(({ revision }) => revision === seen.revision);
  // Any of them has the same scores, and the oldest stays while events come.
  const scored = ofThisText.at(-1);

  return (
    <>
      <div className={classes.review}>
        <Columns side={<AuthorSection memberId={post.author.id} postId={post.id} />}>
          <PostText
            text={seen}
            trace={trace}
            header={<Byline post={{ ...seen, visibility: post.visibility }} />}
          >
            <Attachments attachments={seen.attachments} />
          </PostText>
          {earlier ? (
            <EditSection title="What changed while you were reading" before={earlier} after={seen} />
          ) : (
            before && <EditSection title="The latest edit" before={before} after={seen} />
          )}
          <DeliveriesSection of={{ type: 'post', id: post.id }} />
          <ReasonsSection post={{ ...post, revision: seen.revision }} acted={acted} recent={ofThisText} />
          {scored && <ScoresSection key={seen.revision} inspectionId={scored.id} />}
          <Notes on="post" id={post.id} notes={post.notes} draft={note} />
          {post.thread && <ThreadSection thread={post.thread} postId={post.id} />}
          {children}
        </Columns>
      </div>
      {!readOnly && <PostDecision reading={reading} note={note} onDecided={onDecided} />}
    </>
  );
}

/** All that a moderator needs to decide on one post. Give it the post's id as its key. */
export function PostReview({ id, ...props }: PostReviewProps & { id: string }) {
  return (
    <Loaded query={useLivePost(id)}>
      {({ post, acted, recent }) =>
        post ? (
          <Review post={post} acted={acted.nodes} recent={recent.nodes} {...props} />
        ) : (
          <EmptyState icon={FileQuestion} title="There is no such post">
            It may have been erased, or be in a board that you do not moderate.
          </EmptyState>
        )
      }
    </Loaded>
  );
}
