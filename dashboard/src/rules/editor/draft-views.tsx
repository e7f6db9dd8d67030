import { Button, Tabs } from '@mantine/core';
import { useCallbackRef } from '@mantine/hooks';
import { FileWarning } from 'lucide-react';
import { lazy, Suspense, useMemo, useState } from 'react';
import { EmptyState, Loading } from '../../components/states';
import { useUrlState } from '../../components/url-state';
import type { Draft } from '../draft/use-draft';
import { ConditionalsForm } from '../form/conditionals-form';
import { FormContext } from '../form/form-context';
import { SettingsForm } from '../form/settings/settings-form';
import { type ContentType, contentTypesFor } from '../language/catalogue';
import { conditionalsOf } from '../language/parts';
import { parseSource, type Path, type Position, positionOf } from '../source/tree';
import type { Check } from './use-problems';

const JsonEditor = lazy(async () => ({ default: (await import('./json-editor')).JsonEditor }));

const VIEWS = { conditionals: 'Conditionals', settings: 'Lists and settings', json: 'JSON' };

interface Props {
  draft: Draft;
  catalogue: readonly ContentType[];
  check: Check;
  position?: Position;
  onGo: (position: Position) => void;
}

/** The form and the JSON: views of one text, so that switching between them changes nothing. */
export function DraftViews({ draft, catalogue, check, position, onGo }: Props) {
  const [query, setQuery] = useUrlState<'view' | 'conditional'>();
  const view = Object.keys(VIEWS).find((each) => each === query.view) ?? 'conditionals';
  const { value: ruleset, fault } = useMemo(() => parseSource(draft.source), [draft.source]);
  const asked = conditionalsOf(ruleset ?? {}).find(({ name }) => name === query.conditional);
  const [chosen, setChosen] = useState<{ path: Path; instead?: string }>();
  const open =
    chosen && chosen.instead === query.conditional
      ? chosen.path
      : asked
        ? [asked.contentType, asked.index]
        : [];

  // Renaming the conditional that the address asked for must not close it.
  if (asked && chosen?.instead !== query.conditional) setChosen({ path: open, instead: query.conditional });

  const onOpen = useCallbackRef((path: Path) => {
    setQuery({ conditional: null });
    setChosen({ path });
  });
  const edit = useCallbackRef(draft.edit);
  const showInJson = useCallbackRef((path: Path) => onGo(positionOf(draft.source, path)));
  const tools = useMemo(
    () => ({ edit, showInJson, problems: check.problems }),
    [edit, showInJson, check.problems],
  );

  function content() {
    if (view === 'json') {
      const onChange = (source: string) => draft.edit(() => source);
      return (
        <JsonEditor
          source={draft.source}
          onChange={onChange}
          catalogue={catalogue}
          check={check}
          goTo={position}
        />
      );
    }
    if (fault) {
      const action = <Button onClick={() => onGo(fault)}>Go to line {fault.line}</Button>;
      return (
        <EmptyState icon={FileWarning} title="The form needs JSON that can be read" action={action}>
          {fault.message} Nothing in your draft is lost.
        </EmptyState>
      );
    }
    const shown = { ruleset, types: contentTypesFor(catalogue, ruleset) };
    return (
      <FormContext value={tools}>
        {view === 'settings' ? (
          <SettingsForm {...shown} />
        ) : (
          <ConditionalsForm {...shown} open={open} onOpen={onOpen} />
        )}
      </FormContext>
    );
  }

  return (
    <Tabs value={view} onChange={(next) => setQuery({ view: next })} miw={0}>
      <Tabs.List aria-label="Views of the draft" mb="md">
        {Object.entries(VIEWS).map(([value, label]) => (
          <Tabs.Tab key={value} value={value}>
            {label}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      <Tabs.Panel value={view}>
        <Suspense fallback={<Loading />}>{content()}</Suspense>
      </Tabs.Panel>
    </Tabs>
  );
}
