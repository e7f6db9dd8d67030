import { Box, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Path } from '../source/tree';
import { RemoveButton } from './buttons';
import { JsonOnly } from './json-only';
import { ProblemsAt } from './problems-at';

interface Props {
  path: Path;
  /** Such as "rule 2". */
  what: string;
  /** Nothing if the form cannot show the item. */
  children: ReactNode;
}

/** One rule, action or setting of several, with its problems and a way to remove it. */
export function ItemRow({ path, what, children }: Props) {
  return (
    <Group role="group" aria-label={what} gap={4} wrap="nowrap" align="flex-start">
      <Box flex={1} miw={0}>
        {children ?? <JsonOnly path={path} />}
        <ProblemsAt path={path} />
      </Box>
      <RemoveButton path={path} what={what} />
    </Group>
  );
}
