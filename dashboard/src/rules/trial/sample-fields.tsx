import {
  Checkbox,
  NativeSelect,
  NumberInput,
  SimpleGrid,
  Stack,
  TagsInput,
  Textarea,
  TextInput,
} from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import classes from '../rules.module.css';
import type { Sample } from './sample';

const FORMATS = [
  { value: 'BBCODE', label: 'BBCode' },
  { value: 'MARKDOWN', label: 'Markdown' },
  { value: 'HTML', label: 'HTML' },
  { value: 'PLAIN', label: 'Plain text' },
];
const FACTS = {
  postCount: 'Posts made',
  daysRegistered: 'Days registered',
  warningPoints: 'Warning points',
  likesReceived: 'Likes received',
};

export function SampleFields({ form }: { form: UseFormReturnType<Sample> }) {
  const { isEdit, authorId } = form.values;
  const isMember = authorId.trim() !== '';
  const box = (name: keyof Sample) => form.getInputProps(name, { type: 'checkbox' });
  return (
    <>
      {isEdit && (
        <Textarea
          label="Text before the edit"
          rows={2}
          resize="vertical"
          {...form.getInputProps('previous')}
        />
      )}
      <Textarea
        label="Text of the post"
        placeholder="Paste a post that should be caught, or one that should not."
        rows={4}
        resize="vertical"
        {...form.getInputProps('content')}
      />
      <Checkbox label="It is an edit" {...box('isEdit')} />
      <details className={classes.more}>
        <summary>Its author</summary>
        <Stack gap="xs">
          <SimpleGrid cols={2} spacing="xs" verticalSpacing="xs">
            {Object.entries(FACTS).map(([name, label]) => (
              <NumberInput
                key={name}
                label={label}
                placeholder="Unknown"
                hideControls
                allowDecimal={false}
                allowNegative={false}
                max={999_999}
                clampBehavior="strict"
                disabled={isMember}
                {...form.getInputProps(name)}
              />
            ))}
          </SimpleGrid>
          <TagsInput
            label="Groups"
            placeholder="Type one, then press Enter"
            disabled={isMember}
            {...form.getInputProps('groups')}
          />
          <TextInput
            label="Or a real member’s id"
            description="What Beadle knows of them is used."
            {...form.getInputProps('authorId')}
          />
          <TextInput
            label="IP address"
            description="It is sent to Akismet or StopForumSpam if a rule needs that."
            autoComplete="off"
            spellCheck={false}
            {...form.getInputProps('ip')}
          />
        </Stack>
      </details>
      <details className={classes.more}>
        <summary>Its title, board and markup</summary>
        <Stack gap="xs">
          <TextInput label="Title" {...form.getInputProps('title')} />
          <SimpleGrid cols={2} spacing="xs">
            <TextInput label="Board" {...form.getInputProps('boardId')} />
            <NativeSelect label="Markup" data={FORMATS} {...form.getInputProps('format')} />
          </SimpleGrid>
          <Checkbox label="It starts a thread" {...box('startsThread')} />
        </Stack>
      </details>
    </>
  );
}
