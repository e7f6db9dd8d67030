import { type ComboboxItem, Select, type SelectProps, Text } from '@mantine/core';
import { capitalised } from '../../language/wording';

interface Props<Choice> extends Pick<
  SelectProps,
  'aria-label' | 'placeholder' | 'className' | 'w' | 'leftSection'
> {
  choices: readonly Choice[];
  words: (name: string) => string;
  /** One that is not among the choices is shown as it is written. */
  value: string | null;
  onChange: (choice: Choice) => void;
}

/** Chooses from the catalogue, searching its names and descriptions alike. */
export function DescribedSelect<Choice extends { name: string; description: string }>({
  choices,
  words,
  value,
  onChange,
  ...props
}: Props<Choice>) {
  const byName = new Map(choices.map((choice) => [choice.name, choice]));
  const data = [...byName.keys()].map((name) => ({ value: name, label: capitalised(words(name)) }));
  if (value !== null && !byName.has(value)) data.push({ value, label: value });

  function matching(search: string): ComboboxItem[] {
    const has = (text = '') => text.toLowerCase().includes(search.trim().toLowerCase());
    const byTitle = data.filter((item) => has(item.label) || has(item.value));
    return [...new Set([...byTitle, ...data.filter((item) => has(byName.get(item.value)?.description))])];
  }

  return (
    <Select
      {...props}
      searchable
      selectFirstOptionOnChange
      allowDeselect={false}
      withCheckIcon={false}
      data={data}
      value={value}
      filter={({ search }) => matching(search)}
      nothingFoundMessage="Nothing matches. Try another word."
      withScrollArea={false}
      styles={{ options: { maxHeight: 'min(320px, 45dvh)', overflowY: 'auto' } }}
      comboboxProps={{
        width: 'min(420px, 92vw)',
        position: 'bottom-start',
        keepMounted: false,
        shadow: 'md',
      }}
      onFocus={({ currentTarget }) => currentTarget.select()}
      onChange={(name) => {
        const choice = byName.get(name ?? '');
        if (choice && name !== value) onChange(choice);
      }}
      renderOption={({ option, checked }) => (
        <div>
          <Text size="sm" fw={checked ? 700 : 500}>
            {option.label}
          </Text>
          <Text size="xs" opacity={0.8}>
            {byName.get(option.value)?.description.replaceAll('`', '') ?? 'Not available here.'}
          </Text>
        </div>
      )}
    />
  );
}
