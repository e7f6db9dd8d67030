import { Badge, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { count, sentence } from '../components/format';
import { Inline } from '../components/forum-text';
import { inspectionPath } from '../components/links';
import { RelativeTime } from '../components/relative-time';
import { Dotted, Entry } from '../components/rows';
import classes from './deliveries.module.css';
import { type Delivery, THE_FORUM } from './operations';
import { PostExcerpt, TargetLink } from './target';
import { causeOf, taskOf, termsOf } from './wording';

const COLOURS = { FAILED: 'red', PENDING: 'yellow', DELIVERED: 'green', DISMISSED: 'gray' };

export function Task({ delivery }: { delivery: Delivery }) {
  const [before, after] = taskOf(delivery);
  return (
    <span className={classes.task}>
      {before} <TargetLink delivery={delivery} />
      {after}
    </span>
  );
}

function Origin({ delivery, linked }: { delivery: Delivery; linked: boolean }) {
  const { inspectionId, createdAt } = delivery;
  return (
    <Dotted
      parts={[
        <Inline>{causeOf(delivery)}</Inline>,
        <RelativeTime at={createdAt} />,
        linked && inspectionId && <Link href={inspectionPath(inspectionId)}>Inspection</Link>,
        ...termsOf(delivery).map((term) => <Inline>{term}</Inline>),
      ]}
    />
  );
}

function Progress({ delivery }: { delivery: Delivery }) {
  const { state, endpoint, attempts, nextAttemptAt, finishedAt } = delivery;
  return (
    <Dotted
      parts={[
        <Inline>{endpoint === THE_FORUM ? 'To the forum' : `To “${endpoint}”`}</Inline>,
        attempts > 0 ? count(attempts, 'attempt') : state === 'PENDING' ? 'Not tried yet' : 'Never tried',
        attempts > 0 && nextAttemptAt && (
          <>
            Next attempt <RelativeTime at={nextAttemptAt} whenDue="is due" />
          </>
        ),
        finishedAt && (
          <>
            {sentence(state)} <RelativeTime at={finishedAt} />
          </>
        ),
      ]}
    />
  );
}

interface DeliveryEntryProps {
  delivery: Delivery;
  /** The page that it stands on, whose content it need not repeat. */
  on?: 'target' | 'inspection';
  buttons: ReactNode;
}

export function DeliveryEntry({ delivery, on, buttons }: DeliveryEntryProps) {
  const { id, state, note, targetType, targetId } = delivery;
  return (
    <Entry
      rowId={on ? undefined : id}
      end={<div className={classes.buttons}>{buttons}</div>}
      detail={
        <>
          <div>
            <Origin delivery={delivery} linked={on !== 'inspection'} />
          </div>
          <Progress delivery={delivery} />
        </>
      }
    >
      <Task delivery={delivery} />
      <Badge color={COLOURS[state]} component="span">
        {sentence(state)}
      </Badge>
      {!on && targetType === 'post' && <PostExcerpt id={targetId} />}
      {note && (
        <Text size="sm" c={state === 'DISMISSED' ? 'dimmed' : COLOURS[state]}>
          <Inline>{note}</Inline>
        </Text>
      )}
    </Entry>
  );
}
