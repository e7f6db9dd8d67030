import { Group, Stack, Title } from '@mantine/core';
import type { ContentType } from '../language/catalogue';
import { addConditional } from '../language/changes';
import { conditionalsOf } from '../language/parts';
import { capitalised, spellOut } from '../language/wording';
import { isList, isObject, listIn, type Path, type Properties } from '../source/tree';
import { AddButton } from './buttons';
import { ConditionalCard } from './conditional-card';
import { useFormTools } from './form-context';
import { JsonOnly } from './json-only';

interface Props {
  ruleset: Properties;
  types: readonly ContentType[];
  /** The path of the conditional that is open. */
  open: Path;
  onOpen: (path: Path) => void;
}

export function ConditionalsForm({ ruleset, types, open, onOpen }: Props) {
  const { edit } = useFormTools();
  const all = conditionalsOf(ruleset);
  const others = Object.keys(ruleset).filter(
    (key) => !key.startsWith('$') && !types.some(({ name }) => name === key),
  );

  function section(type: ContentType) {
    const list = ruleset[type.name] ?? [];
    const own = all.filter(({ contentType }) => contentType === type.name);
    const add = (isCriterion: boolean) => () => {
      edit(addConditional(type, all, isCriterion));
      onOpen([type.name, listIn(list).length]);
    };
    return (
      <Stack key={type.name} gap="xs" component="section" aria-label={`Conditionals for ${type.name}s`}>
        <Title order={2}>{capitalised(spellOut(type.name))}s</Title>
        {own.map((conditional) => (
          <ConditionalCard
            key={conditional.index}
            conditional={conditional}
            isLast={conditional === own.at(-1)}
            type={type}
            isOpen={open[0] === type.name && open[1] === conditional.index}
            onOpen={onOpen}
          />
        ))}
        {!(isList(list) && list.every(isObject)) && <JsonOnly path={[type.name]} />}
        {isList(list) && (
          <Group gap={4}>
            <AddButton onClick={add(false)}>Add a conditional</AddButton>
            {type.hasCriteria && <AddButton onClick={add(true)}>Add a criterion (acts once)</AddButton>}
          </Group>
        )}
      </Stack>
    );
  }

  return (
    <Stack gap="lg">
      {types.map(section)}
      {others.map((key) => (
        <JsonOnly key={key} path={[key]}>
          Nothing under “{key}” can run here. It is left as it is.
        </JsonOnly>
      ))}
    </Stack>
  );
}
