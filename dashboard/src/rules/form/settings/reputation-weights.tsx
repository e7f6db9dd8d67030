import { Group, Stack, Text } from '@mantine/core';
import { Plus } from 'lucide-react';
import type { ContentType } from '../../language/catalogue';
import { attributeWords, capitalised } from '../../language/wording';
import { set } from '../../source/edits';
import type { Properties } from '../../source/tree';
import { useFormTools } from '../form-context';
import { DescribedSelect } from '../inputs/described-select';
import { NumberField } from '../inputs/number-field';
import { ItemRow } from '../item-row';

const PATH = ['$settings', 'reputation'];

export function ReputationWeights({ weights, user }: { weights: Properties; user: ContentType | undefined }) {
  const { edit } = useFormTools();
  const choices = (user?.attributes ?? []).filter(
    ({ name, type }) =>
      ['NUMBER', 'BOOLEAN'].includes(type) &&
      name.startsWith('user:') &&
      name !== 'user:reputation' &&
      !(name in weights),
  );
  return (
    <Stack gap="xs" maw={460}>
      {Object.entries(weights).map(([name, weight]) => (
        <ItemRow key={name} path={[...PATH, name]} what={attributeWords(name)}>
          <Group justify="space-between" wrap="nowrap">
            <Text size="sm">{capitalised(attributeWords(name))}</Text>
            <NumberField
              aria-label="Weight"
              leftSection={<Text size="xs">times</Text>}
              leftSectionWidth={50}
              w={110}
              value={weight}
              onChange={(next) => edit(set([...PATH, name], next))}
            />
          </Group>
        </ItemRow>
      ))}
      <DescribedSelect
        key={choices.length}
        aria-label="Add a weight"
        placeholder="Add a weight"
        leftSection={<Plus size={14} />}
        w={220}
        choices={choices}
        words={attributeWords}
        value={null}
        onChange={({ name, forms }) => edit(set([...PATH, forms[0] ?? name], 1))}
      />
    </Stack>
  );
}
