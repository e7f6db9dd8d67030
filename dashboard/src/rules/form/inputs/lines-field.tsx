import { Textarea, type TextareaProps } from '@mantine/core';
import { useTyped } from './use-typed';

const linesOf = (typed: string) => typed.split('\n').filter((line) => line.trim() !== '');

interface Props extends Omit<TextareaProps, 'value' | 'onChange'> {
  entries: readonly string[];
  onChange: (entries: string[]) => void;
}

/** An entry on each line, so that a long list can be pasted. */
export function LinesField({ entries, onChange, ...props }: Props) {
  const [shown, setTyped] = useTyped(entries.join('\n'), (typed) => linesOf(typed).join('\n'));
  return (
    <Textarea
      rows={Math.min(10, Math.max(2, shown.split('\n').length))}
      resize="vertical"
      spellCheck={false}
      placeholder="One on each line"
      {...props}
      value={shown}
      onChange={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onChange(linesOf(currentTarget.value));
      }}
    />
  );
}
