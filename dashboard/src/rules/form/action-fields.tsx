import { Group, Stack, Text } from '@mantine/core';
import { Plus } from 'lucide-react';
import { type ContentType, findAction } from '../language/catalogue';
import { setSetting } from '../language/changes';
import { type Action, readAction } from '../language/parts';
import { actionWords } from '../language/wording';
import classes from '../rules.module.css';
import { append, set } from '../source/edits';
import { listIn, type Path } from '../source/tree';
import { useFormTools } from './form-context';
import { DescribedSelect } from './inputs/described-select';
import { ItemRow } from './item-row';
import { SettingField } from './setting-field';

function ActionFields({ path, action, type }: { path: Path; action: Action; type: ContentType }) {
  const { edit } = useFormTools();
  const definition = findAction(type, action.name);
  return (
    <Stack gap={4}>
      <DescribedSelect
        aria-label="Action"
        className={classes.action}
        choices={type.actions}
        words={actionWords}
        value={definition?.name ?? action.name}
        onChange={({ name, settings }) => {
          const kept = Object.entries(action.settings).filter(([key]) =>
            settings.some((each) => each.name === key),
          );
          edit(set(path, kept.length > 0 ? { action: name, with: Object.fromEntries(kept) } : name));
        }}
      />
      <Text size="xs" c="dimmed">
        {definition?.description.replaceAll('`', '')}
      </Text>
      <Group gap="xs" align="flex-start">
        {definition?.settings.map((setting) => (
          <SettingField
            key={`${definition.name} ${setting.name}`}
            setting={setting}
            value={action.settings[setting.name]}
            onChange={(value) => edit(setSetting(path, action, setting.name, value))}
          />
        ))}
      </Group>
    </Stack>
  );
}

export function ActionList({ path, actions, type }: { path: Path; actions: unknown; type: ContentType }) {
  const { edit } = useFormTools();
  const items = listIn(actions);
  return (
    <Stack gap="sm">
      {items.map(readAction).map((action, index) => (
        <ItemRow key={index} path={[...path, index]} what={`action ${index + 1}`}>
          {action && <ActionFields path={[...path, index]} action={action} type={type} />}
        </ItemRow>
      ))}
      <DescribedSelect
        key={items.length}
        aria-label="Add an action"
        placeholder="Add an action"
        leftSection={<Plus size={14} />}
        w={220}
        choices={type.actions}
        words={actionWords}
        value={null}
        onChange={({ name }) => edit(append(path, name))}
      />
    </Stack>
  );
}
