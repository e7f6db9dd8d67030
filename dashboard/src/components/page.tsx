import { Box, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './page.module.css';
import { useTitle } from './title';

interface PageProps {
  /** The heading, and the tab's title. */
  title: string;
  description?: ReactNode;
  /** Buttons beside the heading. */
  actions?: ReactNode;
  /** The greatest width of its content. */
  width?: number | string;
  children?: ReactNode;
}

export function Page({ title, description, actions, width = 1280, children }: PageProps) {
  useTitle(title);
  return (
    <Box className={classes.page} maw={width}>
      <Group justify="space-between" align="flex-start" gap="sm">
        <div className={classes.heading}>
          <Title order={1}>{title}</Title>
          {description && (
            <Text component="div" size="sm" c="dimmed" mt={2}>
              {description}
            </Text>
          )}
        </div>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Box>
  );
}

interface SectionProps {
  title: string;
  /** Shown at the other end of the heading's line. */
  aside?: ReactNode;
  order?: 2 | 3;
  children: ReactNode;
}

export function Section({ title, aside, order = 2, children }: SectionProps) {
  return (
    <Stack component="section" aria-label={title} gap={8} miw={0}>
      <Group justify="space-between" gap="xs">
        <Title order={order} size="h3">
          {title}
        </Title>
        {aside}
      </Group>
      {children}
    </Stack>
  );
}

/** The subject of a page, with what is known about it at its side, or below it where there is no room. */
export function Columns({ side, children }: { side: ReactNode; children: ReactNode }) {
  return (
    <div className={classes.frame}>
      <div className={classes.columns}>
        <Stack gap="lg">{children}</Stack>
        <Stack gap="lg">{side}</Stack>
      </div>
    </div>
  );
}

/** Labels with their values. One without a value is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <dl className={classes.facts}>
      {Object.entries(facts)
        .filter(([, value]) => Boolean(value) || value === 0)
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
