import { Group, NativeSelect } from '@mantine/core';
import { TIME_UNITS } from '../../language/wording';
import { NumberField } from './number-field';

const UNITS = Object.entries(TIME_UNITS).map(([value, unit]) => ({ value, label: `${unit}s` }));

interface Props {
  label: string;
  value: string;
  /** The choice that has no length of time, if there is one. */
  endless?: { value: string; label: string };
  onChange: (value: string) => void;
}

export function DurationField({ label, value, endless, onChange }: Props) {
  const isEndless = value === endless?.value;
  const [, amount = '', unit = 'd'] = /^(.*?) ?([smhdwy])?$/s.exec(value) ?? [];
  return (
    <Group gap={4} wrap="nowrap">
      {!isEndless && (
        <NumberField
          aria-label={label}
          w={60}
          value={amount}
          onChange={(next) => onChange(`${next}${unit}`)}
        />
      )}
      <NativeSelect
        aria-label={`${label}: unit`}
        data={endless ? [...UNITS, endless] : UNITS}
        value={isEndless ? value : unit}
        onChange={({ currentTarget: { value: next } }) =>
          onChange(next === endless?.value ? next : `${isEndless ? 1 : amount}${next}`)
        }
      />
    </Group>
  );
}
