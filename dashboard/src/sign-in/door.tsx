import { Group, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useTitle } from '../components/title';
import logo from '../shell/logo.svg';
import classes from './door.module.css';

interface DoorProps {
  title: string;
  lead?: ReactNode;
  footnote?: ReactNode;
  children: ReactNode;
}

/** The frame of the pages that are seen before signing in. */
export function Door({ title, lead, footnote, children }: DoorProps) {
  useTitle(title);
  return (
    <main className={classes.door}>
      <Group gap="xs" justify="center">
        <img src={logo} alt="" width={32} height={32} />
        <Text fw={600} size="xl">
          Beadle
        </Text>
      </Group>
      <Paper withBorder p="lg" radius="md">
        <Stack gap="md">
          <div>
            <Title order={1}>{title}</Title>
            {lead && (
              <Text size="sm" c="dimmed" mt={4}>
                {lead}
              </Text>
            )}
          </div>
          {children}
        </Stack>
      </Paper>
      {footnote && (
        <Text size="xs" c="dimmed" ta="center" px="md">
          {footnote}
        </Text>
      )}
    </main>
  );
}
