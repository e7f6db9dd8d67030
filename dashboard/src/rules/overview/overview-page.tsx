import { Group, Text } from '@mantine/core';
import { Scale } from 'lucide-react';
import { useMemo } from 'react';
import { Section } from '../../components/page';
import { Rows } from '../../components/rows';
import { EmptyState, InlineError } from '../../components/states';
import { useBreakers } from '../breakers/use-breakers';
import { conditionalsOf } from '../language/parts';
import { capitalised, spellOut } from '../language/wording';
import type { Ruleset } from '../operations';
import { RulesFrame } from '../rules-frame';
import { parseSource, startsWith } from '../source/tree';
import { ConditionalRow } from './conditional-row';
import { useStatistics } from './use-statistics';
import { useWarnings } from './use-warnings';

export const useConditionals = ({ source }: Ruleset) =>
  useMemo(() => conditionalsOf(parseSource(source).value ?? {}), [source]);

export function OverviewPage({ inForce }: { inForce: Ruleset }) {
  const conditionals = useConditionals(inForce);
  const breakers = useBreakers();
  const { data: statistics = [], error, periodField } = useStatistics();
  const warnings = useWarnings(inForce);
  const builtIns = statistics.filter(({ builtIn }) => builtIn);

  function section(contentType: string) {
    const title = `${capitalised(spellOut(contentType))}s`;
    return (
      <Section key={contentType} title={title}>
        <Rows label={`Conditionals for ${title.toLowerCase()}`}>
          {conditionals
            .filter((each) => each.contentType === contentType)
            .map((each) => (
              <ConditionalRow
                key={each.index}
                name={each.name}
                conditional={each}
                warning={warnings.find(({ path }) => startsWith(path, [contentType, each.index]))}
                statistics={statistics.find(({ name }) => name === each.name)}
                breaker={breakers.find(({ conditional }) => conditional === each.name)}
              />
            ))}
        </Rows>
      </Section>
    );
  }

  return (
    <RulesFrame inForce={inForce}>
      <Group justify="space-between" gap="xs">
        <Text size="sm" c="dimmed">
          A hit is overturned when a moderator approves the post or undoes the action.
        </Text>
        {periodField}
      </Group>
      <InlineError error={error} />
      {conditionals.length === 0 && (
        <EmptyState icon={Scale} title="There are no conditionals">
          An admin can add one by editing the rules.
        </EmptyState>
      )}
      {[...new Set(conditionals.map(({ contentType }) => contentType))].map(section)}
      {builtIns.length > 0 && (
        <Section title="Built in">
          <Rows label="Beadle’s own conditionals">
            {builtIns.map((each) => (
              <ConditionalRow key={each.name} name={each.name} statistics={each} />
            ))}
          </Rows>
        </Section>
      )}
    </RulesFrame>
  );
}
