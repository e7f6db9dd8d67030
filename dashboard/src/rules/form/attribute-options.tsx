import { Autocomplete, Checkbox, Group, Text } from '@mantine/core';
import {
  type AttributeDefinition,
  type ContentType,
  parametersOf,
  readAttribute,
  scaleOf,
  writeAttribute,
  type WrittenAttribute,
} from '../language/catalogue';
import { setIgnoreCase } from '../language/changes';
import type { Rule } from '../language/parts';
import { set } from '../source/edits';
import type { Path } from '../source/tree';
import { useFormTools } from './form-context';
import { DurationField } from './inputs/duration-field';

interface Props {
  path: Path;
  rule: Rule;
  attribute: AttributeDefinition;
  type: ContentType;
}

/** Δ is always 0 for what a user, a thread or an address provides: only the text has revisions. */
const hasRevisions = ({ name, type }: AttributeDefinition) =>
  type === 'NUMBER' && !/^(user|thread|post|ip|stopForumSpam):/.test(name);

/** What goes in an attribute's brackets, Δ, and whether case matters. */
export function AttributeOptions({ path, rule, attribute, type }: Props) {
  const { edit } = useFormTools();
  const written = readAttribute(rule.attribute);
  const rewrite = (part: Partial<WrittenAttribute>) =>
    edit(set([...path, 0], writeAttribute({ ...written, ...part })));
  const parameters = parametersOf(attribute);
  const scale = scaleOf(attribute);

  const fields = parameters.map(({ kind, required }, index) => {
    const value = written.args[index] ?? '';
    const change = (next: string) =>
      rewrite({
        args: parameters.map((_, at) =>
          at === index ? next.replace(/[:(),]/g, '') : (written.args[at] ?? ''),
        ),
      });
    if (kind === 'event') {
      const events = type.events.map(({ name }) => name);
      return (
        <Autocomplete
          key={kind}
          aria-label="Event to count"
          w={150}
          data={events}
          value={value}
          onChange={change}
        />
      );
    }
    const isOn = required || value !== '';
    return (
      <Group key={kind} gap={6}>
        {required ? (
          <Text size="xs">In the last</Text>
        ) : (
          <Checkbox
            size="xs"
            label={kind === 'unquoted' ? 'Leave out quotes' : isOn ? 'Only in the last' : 'Only recent ones'}
            checked={isOn}
            onChange={() => change(isOn ? '' : kind === 'unquoted' ? kind : '30d')}
          />
        )}
        {kind === 'window' && isOn && (
          <DurationField label="Window of time" value={value} onChange={change} />
        )}
      </Group>
    );
  });

  return (
    <Group mt={6} style={{ rowGap: 6 }}>
      {scale && (
        <Text size="xs" c="dimmed">
          From 0 to {scale}
        </Text>
      )}
      {fields}
      {(written.change || hasRevisions(attribute)) && (
        <Checkbox
          size="xs"
          label="Only what an edit added (Δ)"
          checked={written.change}
          onChange={() => rewrite({ change: !written.change })}
        />
      )}
      {['TEXT', 'LIST'].includes(attribute.type) && (
        <Checkbox
          size="xs"
          label="Ignore case"
          checked={rule.options.ignoreCase === true}
          onChange={({ currentTarget }) => edit(setIgnoreCase(path, rule, currentTarget.checked))}
        />
      )}
    </Group>
  );
}
