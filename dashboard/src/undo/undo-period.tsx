import { Group, NativeSelect, TextInput } from '@mantine/core';
import { useState } from 'react';
import { formatMoment, momentOf } from '../components/format';

const HOUR_MS = 3_600_000;
const WEEK_MS = 168 * HOUR_MS;
const HOURS = {
  1: 'The last hour',
  24: 'The last 24 hours',
  168: 'The last 7 days',
  720: 'The last 30 days',
};

/** The fields that choose a period, and that period. It has no `since` while they are incomplete. */
export function useUndoPeriod(changedAt: string | undefined) {
  const [now] = useState(Date.now);
  const [choice, setChoice] = useState(changedAt && now - Date.parse(changedAt) < WEEK_MS ? 'changed' : '24');
  const [typed, setTyped] = useState({ From: '', Until: '' });

  function period(): { since?: string; until?: string } {
    if (choice === 'changed') return { since: changedAt };
    if (choice !== 'own') return { since: new Date(now - Number(choice) * HOUR_MS).toISOString() };
    return { since: momentOf(typed.From), until: momentOf(typed.Until) };
  }

  const choices = [
    ...(changedAt ? [{ value: 'changed', label: `Since it last changed, ${formatMoment(changedAt)}` }] : []),
    ...Object.entries(HOURS).map(([value, label]) => ({ value, label })),
    { value: 'own', label: 'Between two moments' },
  ];
  const fields = (
    <>
      <NativeSelect
        label="Period"
        data={choices}
        value={choice}
        onChange={({ target }) => setChoice(target.value)}
      />
      {choice === 'own' && (
        <Group gap="xs">
          {Object.entries(typed).map(([label, value]) => (
            <TextInput
              key={label}
              type="datetime-local"
              label={label}
              description={label === 'Until' ? 'Leave it empty for now.' : 'In your own time zone.'}
              value={value}
              onChange={({ target }) => setTyped({ ...typed, [label]: target.value })}
            />
          ))}
        </Group>
      )}
    </>
  );
  return { ...period(), fields };
}
