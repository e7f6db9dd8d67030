import { Button, Group, Text, Textarea } from '@mantine/core';
import { useRef } from 'react';
import { graphql, type ResultOf } from '../api/graphql';
import { useApiMutation } from '../api/hooks';
import { submitOnCtrlEnter } from './confirm-dialog';
import { Inline, MarkedText } from './forum-text';
import { Section } from './page';
import { RelativeTime } from './relative-time';
import { Entry, Rows } from './rows';
import { useShortcuts } from './shortcuts';
import { InlineError } from './states';
import type { Draft } from './use-draft';

export const NoteFragment = graphql(`
  fragment NoteEntry on Note {
    id
    text
    createdAt
    author {
      name
    }
  }
`);

type Note = ResultOf<typeof NoteFragment>;

const ADD_NOTE = {
  post: graphql(`
    mutation AddPostNote($id: ID!, $text: String!) {
      note: addPostNote(id: $id, text: $text) {
        id
      }
    }
  `),
  member: graphql(`
    mutation AddMemberNote($id: ID!, $text: String!) {
      note: addUserNote(id: $id, text: $text) {
        id
      }
    }
  `),
};

export function NoteList({ notes }: { notes: Note[] }) {
  if (notes.length === 0) return null;
  return (
    <Rows label="Notes">
      {notes.map(({ id, text, author, createdAt }) => (
        <Entry
          key={id}
          detail={
            <>
              <Inline>{author.name}</Inline> · <RelativeTime at={createdAt} />
            </>
          }
        >
          <MarkedText text={text} />
        </Entry>
      ))}
    </Rows>
  );
}

interface NotesProps {
  on: keyof typeof ADD_NOTE;
  id: string;
  notes: Note[];
  draft: Draft;
}

export function Notes({ on, id, notes, draft }: NotesProps) {
  const field = useRef<HTMLTextAreaElement>(null);
  const add = useApiMutation(ADD_NOTE[on], {
    inline: true,
    onSuccess() {
      draft.write('');
      field.current?.blur();
    },
  });
  useShortcuts('Deciding', [{ keys: 'n', label: 'Write a note', run: () => field.current?.focus() }]);

  return (
    <Section title="Notes">
      <NoteList notes={notes} />
      <form
        onKeyDown={submitOnCtrlEnter}
        onSubmit={(event) => {
          event.preventDefault();
          if (draft.text.trim() && !add.isPending) add.mutate({ id, text: draft.text });
        }}
      >
        <Textarea
          ref={field}
          aria-label="Note"
          placeholder="Add a note. Only moderators see it."
          autosize
          maxRows={8}
          readOnly={add.isPending}
          value={draft.text}
          onChange={({ target }) => draft.write(target.value)}
          onKeyDown={({ key, currentTarget }) => key === 'Escape' && currentTarget.blur()}
        />
        {draft.text.trim() && (
          <Group mt={6} gap="xs">
            <Button type="submit" size="xs" variant="default" loading={add.isPending}>
              Add note
            </Button>
            <Text size="xs" c="dimmed">
              Ctrl+Enter adds it.{on === 'post' && ' Or press Esc and decide: it goes with your decision.'}
            </Text>
          </Group>
        )}
      </form>
      <InlineError error={draft.text && add.error} />
    </Section>
  );
}
