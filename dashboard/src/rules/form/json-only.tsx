import { Anchor, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Path } from '../source/tree';
import { useFormTools } from './form-context';

/** Stands for a part of the ruleset that the form leaves as it is. */
export function JsonOnly({ path, children }: { path: Path; children?: ReactNode }) {
  const { showInJson } = useFormTools();
  return (
    <Text size="sm" c="dimmed">
      {children ?? 'The form cannot show this part, and leaves it as it is.'}{' '}
      <Anchor component="button" type="button" size="sm" underline="always" onClick={() => showInJson(path)}>
        Show in the JSON
      </Anchor>
    </Text>
  );
}
