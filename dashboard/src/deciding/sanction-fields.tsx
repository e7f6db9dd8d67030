import { Group, NativeSelect, NumberInput, Textarea } from '@mantine/core';
import { useState } from 'react';
import { useDraft } from '../components/use-draft';
import { type Decision, DECISIONS, keysOf, type Sanction, type SanctionInput, SANCTIONS } from './choices';

const PERIODS = Object.entries({
  '1h': 'An hour',
  '1d': 'A day',
  '3d': '3 days',
  '7d': 'A week',
  '30d': '30 days',
  '90d': '90 days',
  '365d': 'A year',
  never: 'For good',
}).map(([value, label]) => ({ value, label }));

/** A sanction being filled in. `about` tells its draft from others. */
export function useSanctionForm(action: Sanction, ...about: string[]) {
  const [expires, setExpires] = useState(SANCTIONS[action].expires);
  const [points, setPoints] = useState<string | number>(1);
  const reason = useDraft('reason', ...about);
  const input: SanctionInput = {
    action,
    expires,
    points: action === 'WARN' ? Number(points) : undefined,
    reason: reason.text.trim() || undefined,
  };
  const fields = (
    <>
      <Textarea
        label="What the member is told"
        description="Optional"
        data-autofocus
        autosize
        minRows={2}
        maxRows={6}
        value={reason.text}
        onChange={({ target }) => reason.write(target.value)}
      />
      <Group grow>
        <NativeSelect
          label="Lasts"
          data={PERIODS}
          value={expires}
          onChange={({ target }) => setExpires(target.value)}
        />
        {action === 'WARN' && (
          <NumberInput
            label="Points"
            required
            withAsterisk={false}
            hideControls
            min={0}
            max={1000}
            allowDecimal={false}
            allowNegative={false}
            value={points}
            onChange={setPoints}
          />
        )}
      </Group>
    </>
  );
  return { input, fields, clear: () => reason.write('') };
}

interface DecisionFieldProps {
  label: string;
  value: Decision;
  onChange: (decision: Decision) => void;
}

export function DecisionField({ onChange, ...props }: DecisionFieldProps) {
  const data = keysOf(DECISIONS).map((value) => ({ value, label: DECISIONS[value].label }));
  return (
    <NativeSelect {...props} data={data} onChange={({ target }) => onChange(target.value as Decision)} />
  );
}
