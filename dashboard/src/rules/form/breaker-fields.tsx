import { Group, NativeSelect, Text } from '@mantine/core';
import { set } from '../source/edits';
import { isObject, type Path } from '../source/tree';
import { useFormTools } from './form-context';
import { NumberField } from './inputs/number-field';

const CHOICES = [
  { value: 'default', label: 'On for a week after each change', setting: undefined },
  { value: 'true', label: 'Always on', setting: true },
  { value: 'own', label: 'Always on, with its own limits', setting: { share: 0.3, minimum: 100 } },
  { value: 'false', label: 'Off', setting: false },
];

const scaled = (value: unknown, factor: number) =>
  typeof value === 'number' ? Number((value * factor).toPrecision(12)) : value;

export function BreakerFields({ path, breaker }: { path: Path; breaker: unknown }) {
  const { edit } = useFormTools();
  const change = (name: string, value: unknown) =>
    edit(set([...path, name], value === '' ? undefined : value));
  return (
    <Group gap="xs" align="flex-end">
      <NativeSelect
        label="Breaker"
        description="If it suddenly hits too much, its removals and bans become holds."
        data={CHOICES.map(({ value, label }) => ({ value, label }))}
        value={isObject(breaker) ? 'own' : typeof breaker === 'boolean' ? String(breaker) : 'default'}
        onChange={({ currentTarget }) => edit(set(path, CHOICES[currentTarget.selectedIndex]?.setting))}
      />
      {isObject(breaker) && (
        <>
          <NumberField
            label="Trips at"
            rightSection="%"
            value={scaled(breaker.share, 100)}
            onChange={(percent) => change('share', scaled(percent, 0.01))}
          />
          <NumberField
            label="Of the last"
            placeholder="100"
            rightSection={<Text size="xs">events</Text>}
            rightSectionWidth={56}
            w={130}
            value={breaker.minimum}
            onChange={(minimum) => change('minimum', minimum)}
          />
        </>
      )}
    </Group>
  );
}
