import { Checkbox, Group, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ContentType } from '../../language/catalogue';
import { SETTINGS } from '../../language/glossary';
import { set } from '../../source/edits';
import { isObject, objectIn, type Properties } from '../../source/tree';
import { useFormTools } from '../form-context';
import { NumberField } from '../inputs/number-field';
import { JsonOnly } from '../json-only';
import { ProblemsAt } from '../problems-at';
import { EntriesField } from './entries-field';
import { PerspectiveSource } from './perspective-source';
import { ReputationWeights } from './reputation-weights';
import { WordFilters } from './word-filters';
import { WordLists } from './word-lists';

function Section({ title, about, children }: { title: string; about?: string; children: ReactNode }) {
  return (
    <Stack gap="xs" component="section" aria-label={title}>
      <div>
        <Title order={2}>{title}</Title>
        <Text size="sm" c="dimmed">
          {about}
        </Text>
      </div>
      {children}
    </Stack>
  );
}

function ReportsToHide({ value }: { value: unknown }) {
  const { edit } = useFormTools();
  const path = ['$settings', 'reportsToHide'];
  return (
    <div>
      <Group gap="xs" mih={36}>
        <Checkbox
          label="Hide a post that several members report"
          checked={value !== null}
          onChange={({ currentTarget }) => edit(set(path, currentTarget.checked ? undefined : null))}
        />
        {value !== null && (
          <NumberField
            aria-label="Reports that hide a post"
            placeholder="3"
            w={64}
            value={value}
            onChange={(next) => edit(set(path, next === '' ? undefined : next))}
          />
        )}
      </Group>
      <ProblemsAt path={path} />
    </div>
  );
}

export function SettingsForm({ ruleset, types }: { ruleset: Properties; types: readonly ContentType[] }) {
  const settings = ruleset.$settings ?? {};
  if (!isObject(settings)) return <JsonOnly path={['$settings']} />;
  const entries = (name: keyof typeof SETTINGS, label: string) => (
    <EntriesField
      path={['$settings', name]}
      value={settings[name]}
      label={label}
      description={SETTINGS[name][0]}
      absentMeansAll={name.startsWith('monitored')}
    />
  );
  return (
    <Stack gap="xl">
      <ProblemsAt path={['$settings']} shownDeeper={([name = '']) => name in SETTINGS} />
      <Section
        title="Word lists"
        about="A list does nothing until a conditional has a rule on its word count."
      >
        <WordLists lists={objectIn(settings.lists)} />
      </Section>
      <Section
        title="Filters and triggers"
        about="Ad Rem’s lists, for rules on word filter matches and the trigger word count."
      >
        <WordFilters filters={settings.wordFilters ?? []} />
        {entries('triggerWords', 'Trigger words')}
      </Section>
      <Section title="Members’ reports" about={SETTINGS.reportsToHide[0]}>
        <ReportsToHide value={settings.reportsToHide} />
      </Section>
      <Section title="What is inspected">
        <SimpleGrid type="container" cols={{ base: 1, '520px': 2 }} spacing="sm">
          {entries('monitoredBoards', 'Boards')}
          {entries('monitoredGroups', 'Groups')}
        </SimpleGrid>
        {entries('linkExceptionHosts', 'Trusted hosts')}
      </Section>
      <Section title="Perspective’s scores" about={SETTINGS.perspectiveSource[0]}>
        <PerspectiveSource value={settings.perspectiveSource} />
      </Section>
      <Section title="Reputation" about={SETTINGS.reputation[0]}>
        <ReputationWeights
          weights={objectIn(settings.reputation)}
          user={types.find(({ name }) => name === 'user')}
        />
      </Section>
    </Stack>
  );
}
