import { Button, Group, Modal, ScrollArea, Stack, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useApiMutation } from '../api/hooks';
import { ConfirmDialog } from '../components/confirm-dialog';
import { count } from '../components/format';
import { Inline, MarkedText } from '../components/forum-text';
import { nameOf } from '../components/links';
import { notifyDone } from '../components/notify';
import { Entry, Rows } from '../components/rows';
import { useDraft } from '../components/use-draft';
import { DecidePosts, type Decision, DECISIONS, type Sanction, SANCTIONS } from '../deciding/choices';
import { DecisionBar, DecisionButtons } from '../deciding/decision-bar';
import { DecisionField, useSanctionForm } from '../deciding/sanction-fields';
import type { SelectedPost, Selection } from './use-selection';

interface Choice {
  decision: Decision;
  sanction?: Sanction;
}

interface Result {
  decision: Decision;
  done: SelectedPost[];
  refused: { post: SelectedPost; message: string }[];
}

function PostList({ rows }: { rows: { post: SelectedPost; message?: ReactNode }[] }) {
  return (
    <ScrollArea.Autosize mah="40dvh" type="auto" scrollbars="y" viewportProps={{ tabIndex: 0 }}>
      <Rows label="Posts">
        {rows.map(({ post, message }) => (
          <Entry key={post.id} detail={<Inline>{nameOf(post.author)}</Inline>}>
            {message && (
              <Text size="sm" fw={600} c="red">
                {message}
              </Text>
            )}
            <MarkedText text={[post.title, post.content].filter(Boolean).join('\n')} foldAt={240} />
          </Entry>
        ))}
      </Rows>
    </ScrollArea.Autosize>
  );
}

interface BulkDialogProps {
  posts: SelectedPost[];
  choice: Choice;
  onResult: (result: Result) => void;
  onClose: () => void;
}

/** Shows the very texts whose versions it sends. */
function BulkDialog({ posts, choice: { sanction, ...choice }, onResult, onClose }: BulkDialogProps) {
  const [decision, setDecision] = useState(choice.decision);
  const form = useSanctionForm(sanction ?? 'WARN', 'selection');
  const note = useDraft('note', 'selection');
  const mutation = useApiMutation(DecidePosts, {
    inline: true,
    onSuccess({ decidePosts }) {
      const refusals = new Map(decidePosts.map(({ postId, refusal }) => [postId, refusal?.message]));
      const refused = posts.flatMap((post) => {
        const message = refusals.get(post.id);
        return message ? { post, message } : [];
      });
      if (refused.length === 0) {
        note.write('');
        form.clear();
      }
      onResult({ decision, refused, done: posts.filter(({ id }) => !refusals.get(id)) });
    },
  });
  const amount = count(posts.length, 'post');
  const authors = count(new Set(posts.map(({ author }) => author.id)).size, 'member');
  const deciding = decision === 'SPAM' ? `Mark ${amount} as spam` : `${DECISIONS[decision].label} ${amount}`;
  const title = sanction ? `${SANCTIONS[sanction].label} ${authors} and ${deciding.toLowerCase()}` : deciding;
  const seen = posts.map(({ id, reviewVersion }) => ({ id, reviewVersion }));

  return (
    <ConfirmDialog
      opened
      size="lg"
      title={title}
      confirmLabel={title}
      danger={decision !== 'APPROVE' || !!sanction}
      focusConfirm={!sanction}
      mutation={mutation}
      onClose={onClose}
      onConfirm={() =>
        mutation.mutate({
          posts: seen,
          decision,
          sanction: sanction && form.input,
          note: note.text,
          wait: !!sanction,
        })
      }
    >
      <PostList rows={posts.map((post) => ({ post }))} />
      {sanction && form.fields}
      {sanction && <DecisionField label="The posts" value={decision} onChange={setDecision} />}
      <Textarea
        label="Note on each post"
        description="Optional. Only moderators see it."
        autosize
        maxRows={4}
        value={note.text}
        onChange={({ target }) => note.write(target.value)}
      />
    </ConfirmDialog>
  );
}

const summaryOf = ({ decision, done }: Result) =>
  `${DECISIONS[decision].done}: ${count(done.length, 'post')}.`;

interface BulkDecisionProps {
  selection: Selection;
  onDecided: (posts: SelectedPost[], decision: Decision) => void;
}

/** While posts are selected, the deciding keys are theirs, and always ask first. */
export function BulkDecision({ selection: { posts, clear }, onDecided }: BulkDecisionProps) {
  const [choice, setChoice] = useState<Choice>();
  const [partial, setPartial] = useState<Result>();

  function finish(result: Result) {
    setChoice(undefined);
    clear();
    onDecided(result.done, result.decision);
    if (result.refused.length > 0) setPartial(result);
    else notifyDone(summaryOf(result));
  }

  return (
    <>
      {posts.length > 0 && (
        <DecisionBar>
          <Group gap="xs">
            <b role="status">{count(posts.length, 'post')} selected</b>
            <Button size="compact-sm" variant="subtle" onClick={clear}>
              Clear
            </Button>
          </Group>
          <DecisionButtons
            canHold
            onDecide={(decision) => setChoice({ decision })}
            onSanction={(sanction) => setChoice({ decision: 'REMOVE', sanction })}
          />
        </DecisionBar>
      )}
      {choice && (
        <BulkDialog posts={posts} choice={choice} onResult={finish} onClose={() => setChoice(undefined)} />
      )}
      {partial && (
        <Modal
          opened
          size="lg"
          title={`${count(partial.refused.length, 'post was', 'posts were')} not decided`}
          onClose={() => setPartial(undefined)}
        >
          <Stack gap="sm">
            {partial.done.length > 0 && <Text size="sm">The rest went ahead. {summaryOf(partial)}</Text>}
            <PostList rows={partial.refused} />
          </Stack>
        </Modal>
      )}
    </>
  );
}
