import { TextInput, type TextInputProps } from '@mantine/core';
import { textIn } from '../../source/tree';
import { useTyped } from './use-typed';

/** What is not a number stays text, for the server to explain. */
export const asNumber = (typed: string) => (typed.trim() !== '' && Number.isFinite(+typed) ? +typed : typed);

interface Props extends Omit<TextInputProps, 'value' | 'onChange'> {
  value: unknown;
  onChange: (value: number | string) => void;
}

/** Mantine's NumberInput rewrites its value on losing focus, which would change a ruleset unasked. */
export function NumberField({ value, onChange, ...props }: Props) {
  const [shown, setTyped] = useTyped(textIn(value), (typed) => String(asNumber(typed)));
  return (
    <TextInput
      inputMode="decimal"
      w={96}
      {...props}
      value={shown}
      onChange={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onChange(asNumber(currentTarget.value));
      }}
    />
  );
}
