import { Button } from '@mantine/core';
import { useApiMutation } from '../api/hooks';
import { useIsAdmin } from '../api/viewer';
import { Inline } from '../components/forum-text';
import { useShortcuts } from '../components/shortcuts';
import { DECISIONS } from './choices';
import { KeyHint, Notice } from './decision-bar';
import { ReleasePost } from './use-claim';
import type { Decidable, Reading } from './use-reading';

export function DecidedBy({
  decision: { decision, onForum, actor },
}: {
  decision: NonNullable<Decidable['lastDecision']>;
}) {
  return (
    <>
      {DECISIONS[decision].done}{' '}
      {onForum ? (
        'on the forum'
      ) : (
        <>
          by <Inline>{actor.name}</Inline>
        </>
      )}
    </>
  );
}

export const isObstructed = ({ post, changed }: Reading) => changed || post.review?.claim?.mine === false;

function Changed({ reading: { edited, decided, appeal, catchUp } }: { reading: Reading }) {
  const label = edited ? 'Show the new text' : decided ? 'Decide again' : 'Carry on';
  useShortcuts('Deciding', [{ keys: 'e', label, run: catchUp }]);
  return (
    <Notice
      action={
        <Button
          size="xs"
          variant="default"
          aria-keyshortcuts="e"
          rightSection={<KeyHint>e</KeyHint>}
          onClick={catchUp}
        >
          {label}
        </Button>
      }
    >
      {decided && (
        <>
          <b>
            <DecidedBy decision={decided} />
          </b>{' '}
          while you were reading.{' '}
        </>
      )}
      {appeal && (
        <>
          <b>The author has just appealed.</b> <Inline>{appeal.reason ?? ''}</Inline>{' '}
        </>
      )}
      {edited && (
        <>
          <b>This post was edited while you were reading.</b> Read the new text before you decide.
        </>
      )}
    </Notice>
  );
}

/** Why the post cannot be decided on as it is shown, and the way on. */
export function Obstacle({ reading }: { reading: Reading }) {
  const { id, review } = reading.post;
  const isAdmin = useIsAdmin();
  const release = useApiMutation(ReleasePost);
  if (reading.changed) return <Changed reading={reading} />;
  if (review?.claim?.mine !== false) return null;
  return (
    <Notice
      action={
        isAdmin && (
          <Button
            size="xs"
            variant="default"
            loading={release.isPending}
            onClick={() => release.mutate({ id, force: true })}
          >
            Take over
          </Button>
        )
      }
    >
      <b>
        <Inline>{review.claim.moderator.name}</Inline> is reviewing this post.
      </b>{' '}
      You can decide once they leave it.
    </Notice>
  );
}
