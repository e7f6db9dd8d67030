import { Button, Group, TextInput } from '@mantine/core';
import { useEffect, useRef, useState } from 'react';
import { useFocusReturn } from '../components/focus-return';

interface ExactValueProps {
  name: string;
  onSave: (value: number) => void;
  onClose: () => void;
}

/** Asks what a score should have been. */
export function ExactValue({ name, onSave, onClose }: ExactValueProps) {
  const [typed, setTyped] = useState('');
  const [refused, setRefused] = useState(false);
  const field = useRef<HTMLInputElement>(null);
  useFocusReturn(true);
  useEffect(() => field.current?.focus(), []);

  function save() {
    // A phone's keypad has only a comma in much of the world.
    const value = typed.trim() === '' ? NaN : Number(typed.replace(',', '.'));
    if (value >= 0 && value <= 1) onSave(value);
    else setRefused(true);
  }

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        save();
      }}
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
    >
      <Group gap={6} align="flex-start" mt={4}>
        <TextInput
          ref={field}
          size="xs"
          w={170}
          inputMode="decimal"
          autoComplete="off"
          aria-label={`${name}: what it should be`}
          placeholder="From 0 (no) to 1 (yes)"
          error={refused && 'Give a number from 0 to 1.'}
          value={typed}
          onChange={({ currentTarget }) => {
            setTyped(currentTarget.value);
            setRefused(false);
          }}
        />
        <Button type="submit" size="xs" variant="light">
          Save
        </Button>
        <Button size="xs" variant="default" onClick={onClose}>
          Cancel
        </Button>
      </Group>
    </form>
  );
}
