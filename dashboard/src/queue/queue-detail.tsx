import { ActionIcon, Anchor, Button, Kbd } from '@mantine/core';
import { ArrowLeft, Check, ChevronDown, ChevronUp, Inbox } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Link } from 'wouter';
import { postPath } from '../components/links';
import { EmptyState } from '../components/states';
import type { Decided } from '../deciding/post-decision';
import classes from './queue.module.css';

interface QueueDetailProps {
  openId?: string;
  last?: Decided;
  canStart: boolean;
  onOpen: (id: string | undefined) => void;
  onStep: (by: number) => void;
  /** The open post. */
  children: ReactNode;
}

export function QueueDetail({ openId, last, canStart, onOpen, onStep, children }: QueueDetailProps) {
  // With the focus here, the arrows and the space bar scroll the post, and a screen reader starts at it.
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (openId) scroller.current?.focus();
  }, [openId]);
  const icon = { variant: 'subtle', color: 'gray', size: 'lg' } as const;

  return (
    <div className={classes.detail}>
      <div className={classes.toolbar}>
        {openId && (
          <ActionIcon.Group>
            <ActionIcon
              {...icon}
              aria-label="Back to the list"
              title="Back to the list (Esc)"
              onClick={() => onOpen(undefined)}
            >
              <ArrowLeft size={17} />
            </ActionIcon>
            <ActionIcon
              {...icon}
              aria-label="Previous post"
              title="Previous post (K)"
              onClick={() => onStep(-1)}
            >
              <ChevronUp size={17} />
            </ActionIcon>
            <ActionIcon {...icon} aria-label="Next post" title="Next post (J)" onClick={() => onStep(1)}>
              <ChevronDown size={17} />
            </ActionIcon>
          </ActionIcon.Group>
        )}
        <span className={classes.status} role="status">
          {last && (
            <>
              <Check size={14} color="var(--mantine-color-green-text)" />
              <span>{last.summary}</span>
              <Anchor component="button" inherit title="Reopen it (Z)" onClick={() => onOpen(last.post.id)}>
                Reopen
              </Anchor>
            </>
          )}
        </span>
        {openId && (
          <Anchor component={Link} href={postPath(openId)} size="xs" visibleFrom="sm">
            Post’s page
          </Anchor>
        )}
      </div>
      <div
        key={openId}
        ref={scroller}
        tabIndex={-1}
        role="region"
        aria-label="Open post"
        className={classes.scroller}
      >
        {openId
          ? children
          : canStart && (
              <div className={classes.start}>
                <EmptyState
                  icon={Inbox}
                  title="Open a post to review it"
                  action={<Button onClick={() => onStep(1)}>Start at the top</Button>}
                >
                  <Kbd>J</Kbd> and <Kbd>K</Kbd> move through the list, <Kbd>A</Kbd> approves, <Kbd>R</Kbd>{' '}
                  removes, and <Kbd>?</Kbd> shows every shortcut.
                </EmptyState>
              </div>
            )}
      </div>
    </div>
  );
}
