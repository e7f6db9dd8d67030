import { Group, NativeSelect, TagsInput, Text, TextInput } from '@mantine/core';
import type { AttributeDefinition } from '../language/catalogue';
import { entriesIn } from '../language/changes';
import { shapeOf } from '../language/operators';
import { isTrue, type Rule } from '../language/parts';
import classes from '../rules.module.css';
import { set } from '../source/edits';
import { setEntries } from '../source/entries';
import { listIn, type Path, textIn } from '../source/tree';
import { useFormTools } from './form-context';
import { asNumber, NumberField } from './inputs/number-field';

const YES_OR_NO = [
  { value: 'true', label: 'yes' },
  { value: 'false', label: 'no' },
];

interface Props {
  path: Path;
  rule: Rule;
  type: AttributeDefinition['type'] | undefined;
}

/** What a rule compares with, in the input that fits the attribute and the operator. */
export function ReferenceField({ path, rule: { operator, reference }, type }: Props) {
  const { edit } = useFormTools();
  const change = (value: unknown) => edit(set(path, value));
  const shape = shapeOf(operator);

  if (shape === 'range') {
    const [low = '', high = ''] = listIn(reference);
    return (
      <Group gap={6} wrap="nowrap">
        <NumberField aria-label="Lowest value" w={72} value={low} onChange={(next) => change([next, high])} />
        <Text size="sm">and</Text>
        <NumberField
          aria-label="Highest value"
          w={72}
          value={high}
          onChange={(next) => change([low, next])}
        />
      </Group>
    );
  }
  if (shape === 'list') {
    return (
      <TagsInput
        aria-label="Values"
        className={classes.grows}
        placeholder="Add, then Enter"
        splitChars={type === 'TEXT' ? [] : [',']}
        value={entriesIn(reference)}
        onChange={(entries) => edit(setEntries(path, entries, type === 'NUMBER' ? { write: asNumber } : {}))}
      />
    );
  }
  if (type === 'NUMBER') return <NumberField aria-label="Value" w={72} value={reference} onChange={change} />;
  if (type === 'BOOLEAN') {
    return (
      <NativeSelect
        aria-label="Value"
        data={YES_OR_NO}
        value={String(isTrue(reference))}
        onChange={({ currentTarget }) => change(currentTarget.value === 'true')}
      />
    );
  }
  return (
    <TextInput
      aria-label="Value"
      className={classes.grows}
      placeholder={type === 'DOMAINS' ? 'example.com' : undefined}
      spellCheck={false}
      value={textIn(reference)}
      onChange={({ currentTarget }) => change(currentTarget.value)}
    />
  );
}
