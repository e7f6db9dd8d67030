import { SimpleGrid } from '@mantine/core';
import { SETTINGS, WORD_FILTER } from '../../language/glossary';
import { isTrue } from '../../language/parts';
import { setEntries } from '../../source/entries';
import { isList, isObject, objectIn, textIn } from '../../source/tree';
import { useFormTools } from '../form-context';
import { LinesField } from '../inputs/lines-field';
import { JsonOnly } from '../json-only';
import { ProblemsAt } from '../problems-at';
import { fitsOnLine } from './entries-field';

const PATH = ['$settings', 'wordFilters'];

const patternOf = (filter: unknown) => (isObject(filter) ? filter.pattern : filter);
const isRegex = (filter: unknown) => isTrue(objectIn(filter).regex);
/** The two kinds share one list, so an entry's first character says which it is. */
const mark = (regex: boolean) => (regex ? 'r' : 'w');
const read = (filter: unknown) => mark(isRegex(filter)) + textIn(patternOf(filter));
const write = (entry: string) => ({ pattern: entry.slice(1), regex: entry.startsWith(mark(true)) });

export function WordFilters({ filters }: { filters: unknown }) {
  const { edit } = useFormTools();
  if (!isList(filters) || !filters.map(patternOf).every(fitsOnLine)) return <JsonOnly path={PATH} />;
  const entries = filters.map(read);

  function kind(regex: boolean) {
    const isOwn = (entry: string) => entry.startsWith(mark(regex));
    return {
      entries: entries.filter(isOwn).map((entry) => entry.slice(1)),
      onChange(patterns: string[]) {
        const waiting = patterns.map((pattern) => mark(regex) + pattern);
        const inPlace = entries.flatMap((entry) => (isOwn(entry) ? waiting.splice(0, 1) : entry));
        edit(setEntries(PATH, [...inPlace, ...waiting], { read, write }));
      },
    };
  }

  return (
    <div>
      <SimpleGrid type="container" cols={{ base: 1, '520px': 2 }} spacing="sm">
        <LinesField label="Word filters" description={WORD_FILTER.pattern[0]} {...kind(false)} />
        <LinesField
          label="Word filters as regular expressions"
          description={SETTINGS.wordFilters[0]}
          {...kind(true)}
        />
      </SimpleGrid>
      <ProblemsAt path={PATH} />
    </div>
  );
}
