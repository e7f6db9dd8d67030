import { Group as Row, NativeSelect, Stack } from '@mantine/core';
import type { ContentType } from '../language/catalogue';
import { changeGroup, newRule } from '../language/changes';
import { type Group, type GroupKind, readGroup, readRule } from '../language/parts';
import classes from '../rules.module.css';
import { append } from '../source/edits';
import type { Path } from '../source/tree';
import { AddButton, RemoveButton } from './buttons';
import { useFormTools } from './form-context';
import { ItemRow } from './item-row';
import { ProblemsAt } from './problems-at';
import { RuleFields } from './rule-fields';

interface Props {
  path: Path;
  group: Group;
  type: ContentType;
  /** Its place among the rules, such as "2.1". The outermost group has none. */
  number?: string;
}

export function GroupFields({ path, group, type, number }: Props) {
  const { edit } = useFormTools();
  const { kind, items } = group;
  const list = [...path, kind];
  const kinds = [
    { value: 'all', label: 'All of these are true' },
    { value: 'any', label: 'Any of these is true' },
    { value: 'not', label: items.length > 1 ? 'None of these is true' : 'This is not true' },
  ];
  return (
    <div role="group" aria-label={number ? `group ${number}` : 'rules'}>
      <Row justify="space-between" wrap="nowrap">
        <NativeSelect
          aria-label="Kind of group"
          variant="filled"
          data={kinds}
          value={kind}
          onChange={({ currentTarget }) => edit(changeGroup(path, group, currentTarget.value as GroupKind))}
        />
        {number && <RemoveButton path={path} what={`group ${number}`} />}
      </Row>
      <Stack gap="sm" className={classes.branch}>
        {items.map((item, index) => {
          const [inner, rule] = [readGroup(item), readRule(item)];
          const place = { path: [...list, index], type };
          const own = number ? `${number}.${index + 1}` : `${index + 1}`;
          if (inner) return <GroupFields key={index} {...place} group={inner} number={own} />;
          return (
            <ItemRow key={index} path={place.path} what={`rule ${own}`}>
              {rule && <RuleFields {...place} rule={rule} />}
            </ItemRow>
          );
        })}
        <ProblemsAt path={path} shownDeeper={(rest) => rest.length > 1} />
        {(kind !== 'not' || items.length === 0) && (
          <Row gap={4}>
            <AddButton onClick={() => edit(append(list, newRule(type)))}>Add a rule</AddButton>
            <AddButton
              onClick={() => edit(append(list, { [kind === 'any' ? 'all' : 'any']: [newRule(type)] }))}
            >
              Add a group
            </AddButton>
          </Row>
        )}
      </Stack>
    </div>
  );
}
