import { Group, Kbd, Modal, Stack, Switch, Text, Title } from '@mantine/core';
import { Fragment } from 'react';
import { listShortcuts, useShortcutsEnabled } from '../components/shortcuts';
import classes from './shell.module.css';

function ShortcutList() {
  return (
    <div className={classes.help}>
      {listShortcuts().map(([group, shortcuts]) => (
        <Stack key={group} gap={6} pb="md">
          <Title order={3}>{group}</Title>
          {shortcuts.map(({ keys, label }) => (
            <Group key={keys} justify="space-between" wrap="nowrap">
              <Text size="sm">{label}</Text>
              <Text size="xs" c="dimmed" flex="none">
                {keys.split(' ').map((key, index) => (
                  <Fragment key={index}>
                    {index > 0 && ' then '}
                    <Kbd>{key === 'Escape' ? 'Esc' : key.toUpperCase()}</Kbd>
                  </Fragment>
                ))}
              </Text>
            </Group>
          ))}
        </Stack>
      ))}
    </div>
  );
}

export function KeyboardHelp({ opened, onClose }: { opened: boolean; onClose: () => void }) {
  const [enabled, setEnabled] = useShortcutsEnabled();
  return (
    <Modal opened={opened} onClose={onClose} title="Keyboard shortcuts" size="lg">
      {opened && <ShortcutList />}
      <Switch
        label="Use single-key shortcuts"
        checked={enabled}
        onChange={({ target }) => setEnabled(target.checked)}
      />
    </Modal>
  );
}
