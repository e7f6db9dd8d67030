import { Button, Checkbox, Group, Paper, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import { WORD_LIST } from '../../language/glossary';
import classes from '../../rules.module.css';
import { set } from '../../source/edits';
import { isObject, type Properties } from '../../source/tree';
import { RemoveButton } from '../buttons';
import { useFormTools } from '../form-context';
import { JsonOnly } from '../json-only';
import { ProblemsAt } from '../problems-at';
import { EntriesField } from './entries-field';

const LISTS = ['$settings', 'lists'];
const PARTS = [
  ['words', 'Words'],
  ['allow', 'Exceptions'],
  ['patterns', 'Patterns'],
] as const;

function WordList({ name, list }: { name: string; list: unknown }) {
  const { edit } = useFormTools();
  const path = [...LISTS, name];
  return (
    <Paper withBorder p="sm" pt={4} role="group" aria-label={`The list ${name}`}>
      <Group justify="space-between" wrap="nowrap">
        <Text fw={600} className={classes.wraps}>
          {name}
        </Text>
        <RemoveButton path={path} what={`the list ${name}`} />
      </Group>
      {isObject(list) ? (
        <SimpleGrid type="container" cols={{ base: 1, '520px': 2 }} spacing="sm">
          {PARTS.map(([part, label]) => (
            <EntriesField
              key={part}
              path={[...path, part]}
              value={list[part]}
              label={label}
              description={WORD_LIST[part][0]}
            />
          ))}
          <Checkbox
            label="See through disguises"
            description={WORD_LIST.evasion[0]}
            checked={list.evasion === true}
            onChange={({ currentTarget }) => edit(set([...path, 'evasion'], currentTarget.checked))}
          />
        </SimpleGrid>
      ) : (
        <JsonOnly path={path} />
      )}
      <ProblemsAt path={path} shownDeeper={([part]) => PARTS.some(([each]) => each === part)} />
    </Paper>
  );
}

export function WordLists({ lists }: { lists: Properties }) {
  const { edit } = useFormTools();
  const [typed, setTyped] = useState('');
  const name = typed.trim().replace(/\s+/g, '-');
  const isTaken = name in lists;
  return (
    <Stack gap="xs">
      {Object.entries(lists).map(([each, list]) => (
        <WordList key={each} name={each} list={list} />
      ))}
      <Group
        component="form"
        gap="xs"
        align="flex-start"
        onSubmit={(event) => {
          event.preventDefault();
          edit(set([...LISTS, name], { words: [] }));
          setTyped('');
        }}
      >
        <TextInput
          aria-label="Name of a new list"
          placeholder="Name of a new list"
          error={isTaken && 'There is a list of that name.'}
          value={typed}
          onChange={({ currentTarget }) => setTyped(currentTarget.value)}
        />
        <Button type="submit" variant="default" disabled={!name || isTaken}>
          Add the list
        </Button>
      </Group>
    </Stack>
  );
}
