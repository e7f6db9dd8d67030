import { Button, NativeSelect, Pill, Popover, TextInput, type TextInputProps } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { ListFilter, Search } from 'lucide-react';
import { useId, useRef, useState } from 'react';
import classes from './filter-bar.module.css';
import { useShortcuts } from './shortcuts';
import { type Suggested, Suggestions } from './suggestions';
import { useUrlState } from './url-state';

export interface Filter {
  /** Its name in the address. */
  name: string;
  label: string;
  /** Labels by value, for a choice. The empty value's label says that nothing is chosen. */
  options?: Record<string, string>;
  type?: 'date' | 'search';
  suggests?: Suggested;
  /** It is always on show. The others are behind a button. */
  main?: boolean;
}

/** The value of a choice, unless the address holds something else. */
export function chosen<Value extends string>(options: Record<Value, string>, value?: string) {
  return value && Object.hasOwn(options, value) ? (value as Exclude<Value, ''>) : undefined;
}

export const listOf = <Value,>(value: Value | undefined) => (value ? [value] : undefined);

export const PERIOD_FILTERS: Filter[] = [
  { name: 'from', label: 'From', type: 'date' },
  { name: 'to', label: 'To', type: 'date' },
];

/** Those two as moments. The days are the reader's own, and both are included. */
export function periodOf({ from, to }: { from?: string; to?: string }) {
  const startOf = (day: string | undefined, daysLater: number) => {
    const date = new Date(`${day}T00:00`);
    date.setDate(date.getDate() + daysLater);
    return date.getFullYear() > 1900 && date.getFullYear() < 9999 ? date.toISOString() : undefined;
  };
  return { since: startOf(from, 0), until: startOf(to, 1) };
}

function TypedFilter({
  name,
  ...props
}: TextInputProps & { name: string; ref?: React.Ref<HTMLInputElement> }) {
  const [values, change] = useUrlState();
  const [typed, setTyped] = useState<string>();
  const apply = useDebouncedCallback((value: string) => {
    change({ [name]: value });
    setTyped(undefined);
  }, 300);
  return (
    <TextInput
      {...props}
      value={typed ?? values[name] ?? ''}
      onChange={({ target }) => {
        setTyped(target.value);
        apply(target.value);
      }}
      onBlur={() => apply.flush()}
      onKeyDown={({ key, currentTarget }) =>
        key === 'Escape' && props.type === 'search' && currentTarget.blur()
      }
    />
  );
}

function SearchField({ filter: { name, label } }: { filter: Filter }) {
  const input = useRef<HTMLInputElement>(null);
  useShortcuts('Lists', [{ keys: '/', label: 'Search', run: () => input.current?.focus() }]);
  return (
    <TypedFilter
      ref={input}
      name={name}
      type="search"
      aria-label={label}
      placeholder={label}
      leftSection={<Search size={15} />}
      className={classes.search}
    />
  );
}

function Field({ filter }: { filter: Filter }) {
  const { name, label, options, type, main, suggests } = filter;
  const list = useId();
  const [values, change] = useUrlState();
  const naming = main ? { 'aria-label': label } : { label };
  if (type === 'search') return <SearchField filter={filter} />;
  if (!options) {
    return (
      <>
        <TypedFilter name={name} type={type} list={suggests && list} autoComplete="off" {...naming} />
        {suggests && <Suggestions id={list} of={suggests} />}
      </>
    );
  }
  return (
    <NativeSelect
      {...naming}
      className={main ? classes.choice : undefined}
      data={Object.entries(options).map(([value, label]) => ({ value, label }))}
      value={chosen(options, values[name]) ?? ''}
      onChange={({ target }) => change({ [name]: target.value })}
      onKeyDown={({ key, currentTarget }) => key === 'Escape' && main && currentTarget.blur()}
    />
  );
}

/** Whether any of the filters is set, and the function that clears them. */
export function useFiltered(filters: Filter[]) {
  const [values, change] = useUrlState();
  const clear = () => change(Object.fromEntries(filters.map(({ name }) => [name, null])));
  return [filters.some(({ name }) => values[name]), clear] as const;
}

/** Filters that live in the address. */
export function FilterBar({ filters }: { filters: Filter[] }) {
  const [values, change] = useUrlState();
  const further = filters.filter(({ main }) => !main);
  return (
    <div className={classes.bar} role="search">
      {filters.map((filter) => filter.main && <Field key={filter.name} filter={filter} />)}
      <Popover position="bottom-end" width="min(28rem, 94vw)" shadow="md" trapFocus returnFocus>
        <Popover.Target>
          <Button variant="default" fw={400} px="sm" leftSection={<ListFilter size={15} />}>
            Filters
          </Button>
        </Popover.Target>
        <Popover.Dropdown mah="70dvh" style={{ overflowY: 'auto' }}>
          <div className={classes.further}>
            {further.map((filter) => (
              <Field key={filter.name} filter={filter} />
            ))}
          </div>
        </Popover.Dropdown>
      </Popover>
      <div className={classes.pills}>
        {further.map(({ name, label, options }) => {
          const value = values[name];
          const removal = { 'aria-label': `Clear ${label}`, 'aria-hidden': false, tabIndex: 0 };
          return (
            value && (
              <Pill
                key={name}
                withRemoveButton
                removeButtonProps={removal}
                onRemove={() => change({ [name]: null })}
                maw="100%"
                bg="var(--mantine-color-blue-light)"
              >
                {label}: {(options && chosen(options, value) && options[value]) ?? value}
              </Pill>
            )
          );
        })}
      </div>
    </div>
  );
}
