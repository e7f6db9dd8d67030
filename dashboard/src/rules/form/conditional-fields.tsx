import { Group, Input, SegmentedControl, Stack, TagsInput, Text, TextInput, Title } from '@mantine/core';
import { type ReactNode, useId } from 'react';
import type { ContentType } from '../language/catalogue';
import { entriesIn, newRule } from '../language/changes';
import { MODE_MEANINGS } from '../language/glossary';
import { type Conditional, readGroup } from '../language/parts';
import { capitalised } from '../language/wording';
import classes from '../rules.module.css';
import { append, remove, set } from '../source/edits';
import { setEntries } from '../source/entries';
import { listIn, type Path, textIn } from '../source/tree';
import { ActionList } from './action-fields';
import { BreakerFields } from './breaker-fields';
import { AddButton } from './buttons';
import { useFormTools } from './form-context';
import { GroupFields } from './group-fields';
import { JsonOnly } from './json-only';
import { ProblemsAt } from './problems-at';

const MODES = Object.keys(MODE_MEANINGS).map((value) => ({ value, label: capitalised(value) }));
const ACTIONS = { actions: 'Then' };
const CRITERION_ACTIONS = { onGain: 'When a user comes to meet this', onLoss: 'When they no longer do' };

function Part({ title, children }: { title: string; children: ReactNode }) {
  const id = useId();
  return (
    <Stack gap={6} role="group" aria-labelledby={id}>
      <Title order={3} id={id}>
        {title}
      </Title>
      {children}
    </Stack>
  );
}

function EventsField({ path, events, type }: { path: Path; events: unknown; type: ContentType }) {
  const { edit } = useFormTools();
  const entries = entriesIn(events);
  const usual = type.events.filter(({ byDefault }) => byDefault).map(({ name }) => name);
  return (
    <TagsInput
      label="Events"
      placeholder={entries.length > 0 ? undefined : `The usual ones: ${usual.join(', ')}`}
      data={type.events.map(({ name }) => name)}
      comboboxProps={{ keepMounted: false }}
      renderOption={({ option }) => (
        <Text size="sm">
          <b>{option.value}</b> {type.events.find(({ name }) => name === option.value)?.description}
        </Text>
      )}
      value={entries}
      onChange={(next) => edit(next.length > 0 ? setEntries(path, next) : remove(path))}
    />
  );
}

export function ConditionalFields({ conditional, type }: { conditional: Conditional; type: ContentType }) {
  const { edit } = useFormTools();
  const { properties, mode, isCriterion, index } = conditional;
  const path = [type.name, index];
  const lists = isCriterion ? CRITERION_ACTIONS : ACTIONS;
  const [root] = listIn(properties.rules);
  const group = readGroup(root);
  const examples = listIn(properties.examples).length;
  const textField = (name: string) => ({
    value: textIn(properties[name]),
    onChange: ({ currentTarget }: { currentTarget: HTMLInputElement }) =>
      edit(set([...path, name], currentTarget.value || undefined)),
  });

  return (
    <Stack gap="md">
      <ProblemsAt
        path={path}
        shownDeeper={([part = '', item]) =>
          part === 'rules' ? item === 0 && !!group : part in lists && item !== undefined
        }
      />
      <Group align="flex-start" gap="sm">
        <TextInput
          label="Name"
          className={classes.grows}
          description={`Under a new name, ${isCriterion ? 'users gain it afresh' : 'its statistics start afresh'}.`}
          inputWrapperOrder={['label', 'input', 'description']}
          {...textField('name')}
        />
        <Input.Wrapper label="Mode" labelElement="div" w={240}>
          <SegmentedControl
            aria-label="Mode"
            fullWidth
            data={MODES}
            value={mode}
            onChange={(next) => edit(set([...path, 'mode'], next))}
          />
          <Text size="xs" c="dimmed" mt={4}>
            {MODE_MEANINGS[mode]}
          </Text>
        </Input.Wrapper>
      </Group>
      <TextInput
        label="Description"
        placeholder="Why it exists, for whoever reads it next"
        {...textField('description')}
      />
      <Part title="If">
        {group && <GroupFields path={[...path, 'rules', 0]} group={group} type={type} />}
        {!group && root !== undefined && <JsonOnly path={[...path, 'rules']} />}
        {root === undefined && (
          <AddButton onClick={() => edit(append([...path, 'rules'], { all: [newRule(type)] }))}>
            Add a rule
          </AddButton>
        )}
      </Part>
      {Object.entries(lists).map(([name, title]) => (
        <Part key={name} title={title}>
          <ActionList path={[...path, name]} actions={properties[name]} type={type} />
        </Part>
      ))}
      <EventsField path={[...path, 'events']} events={properties.events} type={type} />
      <BreakerFields path={[...path, 'breaker']} breaker={properties.breaker} />
      {examples > 0 && (
        <JsonOnly path={[...path, 'examples']}>
          {examples === 1 ? 'Its example is' : `Its ${examples} examples are`} checked at every change.
        </JsonOnly>
      )}
    </Stack>
  );
}
