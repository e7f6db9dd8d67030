import { Button, FileButton, Group, NativeSelect, Stack, Text, Textarea, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useState } from 'react';
import { graphql, type SchemaType } from '../../api/graphql';
import { useApiMutation } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { notifyFailure } from '../../components/notify';
import type { Draft } from '../draft/use-draft';
import { ProblemLine } from '../editor/problem-line';
import { RulesetChanges } from '../history/ruleset-changes';
import { parseSource } from '../source/tree';
import { addImported } from './add-imported';
import { readFile } from './read-file';

type Format = SchemaType<'RuleFormat'> | 'BEADLE';

const FORMATS: Record<Format, string> = {
  WORD_LIST: 'Words, one on each line',
  DISCOURSE: 'Discourse’s watched words (CSV)',
  WEDGE: 'Wedge’s moderation filters (XML)',
  FLARUM: 'Flarum’s Auto Moderator (JSON)',
  BEADLE: 'A Beadle or Ad Rem ruleset, in place of the draft',
};

const ConvertQuery = graphql(`
  query ConvertRules($format: RuleFormat!, $source: String!, $listName: String) {
    convertRules(format: $format, source: $source, listName: $listName) {
      ruleset
      diagnostics {
        severity
        message
        line
      }
    }
  }
`);

export function ImportDialog({ draft, onClose }: { draft: Draft; onClose: () => void }) {
  const [format, setFormat] = useState<Format>('WORD_LIST');
  const [source, setSource] = useInputState('');
  const [listName, setListName] = useInputState('imported');
  const convert = useApiMutation(ConvertQuery, { inline: true, refreshes: [] });
  const takesList = format === 'WORD_LIST' || format === 'DISCOURSE';
  const asked = format === 'BEADLE' ? undefined : { format, source, listName: takesList ? listName : null };
  const conversion =
    JSON.stringify(convert.variables) === JSON.stringify(asked) ? convert.data?.convertRules : undefined;
  const result = asked ? conversion?.ruleset && addImported(conversion.ruleset)(draft.source) : source;
  const isBlocked = !!asked && !!parseSource(draft.source).fault;

  function confirm() {
    if (!result) return asked && convert.mutate(asked);
    draft.edit(() => result);
    onClose();
  }

  return (
    <ConfirmDialog
      opened
      size="xl"
      title="Import rules or words"
      confirmLabel={!asked ? 'Replace the draft' : result ? 'Add to the draft' : 'Preview'}
      disabled={source.trim() === '' || isBlocked}
      mutation={convert}
      onConfirm={confirm}
      onClose={onClose}
    >
      <Group align="flex-end" gap="xs">
        <NativeSelect
          label="What it is"
          data={Object.entries(FORMATS).map(([value, label]) => ({ value, label }))}
          value={format}
          onChange={({ currentTarget }) => setFormat(currentTarget.value as Format)}
        />
        {takesList && <TextInput label="Into the list" value={listName} onChange={setListName} />}
        <FileButton onChange={(file) => void (file && readFile(file).then(setSource, notifyFailure))}>
          {(props) => (
            <Button variant="default" {...props}>
              Choose a file
            </Button>
          )}
        </FileButton>
      </Group>
      <Textarea
        label="Or paste it"
        rows={6}
        resize="vertical"
        spellCheck={false}
        value={source}
        onChange={setSource}
      />
      <Text size="sm" c="dimmed">
        {isBlocked
          ? 'The draft’s JSON is broken. Fix that first, so that this can be added to it.'
          : `Only the draft changes.${asked ? ' Imported conditionals start in shadow.' : ''}`}
      </Text>
      <Stack gap={4}>
        {conversion?.diagnostics.map((problem, index) => (
          <ProblemLine key={index} problem={problem}>
            (Line {problem.line})
          </ProblemLine>
        ))}
      </Stack>
      {result && <RulesetChanges before={draft.source} after={result} />}
    </ConfirmDialog>
  );
}
