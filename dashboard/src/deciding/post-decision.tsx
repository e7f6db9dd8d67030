import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { refresh } from '../api/cache';
import { hasCode, messageOf, request, RequestError } from '../api/request';
import { ConfirmDialog } from '../components/confirm-dialog';
import { revealControls } from '../components/format';
import { nameOf } from '../components/links';
import { notifyDone, notifyFailure } from '../components/notify';
import type { Draft } from '../components/use-draft';
import {
  DecidePosts,
  type Decision,
  DECISIONS,
  type Sanction,
  type SanctionInput,
  SANCTIONS,
} from './choices';
import { DecisionBar, DecisionButtons, Notice } from './decision-bar';
import { isObstructed, Obstacle } from './obstacle';
import { DecisionField, useSanctionForm } from './sanction-fields';
import type { Decidable, Reading } from './use-reading';

/** Nobody has read a post in less, so a key or a click this early was meant for the one before. */
const GLANCE_MS = 400;

interface Order {
  post: Decidable;
  decision: Decision;
  sanction?: SanctionInput;
  /** Runs if it is carried out. */
  done?: () => void;
}

export interface Decided {
  post: Decidable;
  decision: Decision;
  summary: string;
}

function summaryOf({ post, decision, sanction }: Order): string {
  const also =
    sanction && sanction.action !== 'MODERATE_POSTS' ? `, who is ${SANCTIONS[sanction.action].done}` : '';
  return `${DECISIONS[decision].done}: the post by ${revealControls(nameOf(post.author))}${also}`;
}

interface SanctionDialogProps {
  post: Decidable;
  sanction: Sanction;
  mutation: { isPending: boolean; error: unknown };
  onConfirm: (order: Order) => void;
  onClose: () => void;
}

function SanctionDialog({ post, sanction, onConfirm, ...dialog }: SanctionDialogProps) {
  const [decision, setDecision] = useState<Decision>('REMOVE');
  const { input, fields, clear } = useSanctionForm(sanction, 'post', post.id);
  const { label } = SANCTIONS[sanction];
  return (
    <ConfirmDialog
      {...dialog}
      opened
      danger
      title={`${label} ${revealControls(nameOf(post.author))}`}
      confirmLabel={`${label} and ${decision === 'SPAM' ? 'mark as spam' : decision.toLowerCase()}`}
      onConfirm={() => onConfirm({ post, decision, sanction: input, done: clear })}
    >
      {fields}
      <DecisionField label="The post" value={decision} onChange={setDecision} />
    </ConfirmDialog>
  );
}

interface PostDecisionProps {
  reading: Reading;
  /** A note being typed goes with the decision. */
  note?: Draft;
  onDecided?: (decided: Decided) => void;
}

/** Decides on the post as it is being read. */
export function PostDecision({
  reading,
  note,
  onDecided = ({ summary }) => notifyDone(summary),
}: PostDecisionProps) {
  const { seen } = reading;
  const [sanction, setSanction] = useState<Sanction>();
  const [glanced, setGlanced] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setGlanced(seen.reviewVersion), GLANCE_MS);
    return () => clearTimeout(timer);
  }, [seen.reviewVersion]);

  const shown = useRef(true);
  useEffect(() => {
    shown.current = true;
    return () => void (shown.current = false);
  }, []);

  const mutation = useMutation({
    async mutationFn({ post: { id, reviewVersion }, decision, sanction }: Order) {
      const variables = {
        posts: [{ id, reviewVersion }],
        decision,
        sanction,
        note: note?.text,
        wait: !!sanction,
      };
      const [result] = (await request(DecidePosts, variables)).decidePosts;
      if (result?.refusal) throw new RequestError('CONFLICT', result.refusal.message);
    },
    onSuccess(_, order) {
      order.done?.();
      note?.write('');
      setSanction(undefined);
      onDecided({ ...order, summary: summaryOf(order) });
    },
    onError: (error) => shown.current || notifyFailure(error),
    onSettled: () => void refresh(),
  });

  const { error, isPending, isSuccess, variables, reset } = mutation;
  const obstructed = isObstructed(reading);
  const isOnThis = variables?.post.reviewVersion === seen.reviewVersion;
  // A refusal has had its say once the obstacle behind it is on show.
  useEffect(() => {
    if (obstructed && !sanction && hasCode(error, 'CONFLICT')) reset();
  }, [obstructed, sanction, error, reset]);

  return (
    <DecisionBar>
      <Obstacle reading={reading} />
      {error && isOnThis && !sanction && (
        <Notice tone="red">
          <b>{hasCode(error, 'NETWORK') ? 'Not confirmed.' : 'Nothing was decided.'}</b> {messageOf(error)}
        </Notice>
      )}
      <DecisionButtons
        canHold={seen.visibility !== 'UNAPPROVED'}
        disabled={obstructed}
        resting={glanced !== seen.reviewVersion || isPending || (isSuccess && isOnThis)}
        onDecide={(decision) => mutation.mutate({ post: seen, decision })}
        onSanction={(chosen) => {
          reset();
          setSanction(chosen);
        }}
      />
      {sanction && (
        <SanctionDialog
          post={seen}
          sanction={sanction}
          mutation={mutation}
          onConfirm={mutation.mutate}
          onClose={() => setSanction(undefined)}
        />
      )}
    </DecisionBar>
  );
}
