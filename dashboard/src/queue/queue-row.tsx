import { Badge, Checkbox } from '@mantine/core';
import { Lock } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { count, excerptOf } from '../components/format';
import { Inline } from '../components/forum-text';
import { nameOf } from '../components/links';
import { RelativeTime } from '../components/relative-time';
import { Dotted } from '../components/rows';
import type { Place } from './places';
import classes from './queue.module.css';
import type { QueueItem } from './use-queue';

function Reasons({ item: { reasons, urgency, conditionals, claim, post } }: { item: QueueItem }) {
  const reports = post.reports.filter(({ open, byRule }) => open && !byRule).length;
  return (
    <>
      {reasons.includes('APPEAL') && <Badge color="grape">Appeal</Badge>}
      {reasons.includes('MEMBER_REPORT') && <Badge color="red">{count(reports, 'report')}</Badge>}
      {reasons.includes('RULE_REPORT') && <Badge color="orange">Rule report</Badge>}
      {reasons.includes('HELD') && <Badge color="yellow">Held</Badge>}
      {urgency === 'HIGH' && <Badge color="gray">Visible</Badge>}
      {claim?.mine === false ? (
        <span className={classes.claim}>
          <Lock size={12} /> <Inline>{claim.moderator.name}</Inline> is reviewing
        </span>
      ) : (
        <span>
          <Inline>{conditionals.join(', ')}</Inline>
        </span>
      )}
    </>
  );
}

interface QueueRowProps {
  place: Place<QueueItem>;
  open: boolean;
  selected: boolean;
  onOpen: () => void;
  onToggle: (range: boolean) => void;
}

export function QueueRow({ place: { item, gone }, open, selected, onOpen, onToggle }: QueueRowProps) {
  const { post, openedAt } = item;
  const row = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (open) row.current?.scrollIntoView({ block: 'nearest' });
  }, [open]);
  const excerpt = excerptOf(post);

  return (
    <li ref={row} className={classes.row} data-open={open || undefined} data-gone={gone || undefined}>
      <label>
        <Checkbox
          size="xs"
          aria-label={`Select: ${excerpt.slice(0, 60)}`}
          checked={selected}
          disabled={gone && !selected}
          onChange={({ nativeEvent }) => onToggle(nativeEvent instanceof MouseEvent && nativeEvent.shiftKey)}
        />
      </label>
      <button type="button" aria-current={open || undefined} onClick={onOpen}>
        <span className={classes.meta}>
          <span>
            <Dotted
              parts={[
                <b>
                  <Inline>{nameOf(post.author)}</Inline>
                </b>,
                post.boardId && <Inline>{post.boardId}</Inline>,
              ]}
            />
          </span>
          <RelativeTime at={openedAt} />
        </span>
        <span className={classes.excerpt} dir="auto">
          {excerpt}
        </span>
        <span className={classes.meta}>
          {gone ? <span>No longer in this list</span> : <Reasons item={item} />}
        </span>
      </button>
    </li>
  );
}
