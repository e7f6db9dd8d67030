import { Checkbox, Group, NumberInput, SimpleGrid, Text } from '@mantine/core';
import { useState } from 'react';
import { refresh } from '../../api/cache';
import { graphql, type ResultOf } from '../../api/graphql';
import { useApiMutation, useApiQuery } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { count } from '../../components/format';
import { notifyDone } from '../../components/notify';
import { Section } from '../../components/page';
import { RequestForm } from '../../components/request-form';
import { Loaded } from '../../components/states';

const LogSettingsQuery = graphql(`
  query LogSettings {
    logSettings {
      retentionDays
      unloggedAssessments
    }
    catalogue {
      assessments {
        name
        description
      }
    }
  }
`);

const UpdateLogSettings = graphql(`
  mutation UpdateLogSettings($input: LogSettingsInput!) {
    updateLogSettings(input: $input) {
      retentionDays
    }
  }
`);

const USUAL_DAYS = 365;
const MAX_DAYS = 36_500;

export function LogSettings() {
  const query = useApiQuery(LogSettingsQuery, {});
  return (
    <Section title="Inspection log">
      <Loaded query={query}>{(data) => <LogSettingsForm {...data} />}</Loaded>
    </Section>
  );
}

function LogSettingsForm({ logSettings: stored, catalogue }: ResultOf<typeof LogSettingsQuery>) {
  const [confirming, setConfirming] = useState(false);
  // Only what was changed is kept and sent, so that a colleague's change to the rest shows, and stands.
  const [input, setInput] = useState<Partial<typeof stored>>({});
  const change = (changes: typeof input) => setInput({ ...input, ...changes });
  const update = useApiMutation(UpdateLogSettings, {
    inline: true,
    refreshes: [],
    onSuccess() {
      setConfirming(false);
      notifyDone('Settings saved.');
      void refresh(LogSettingsQuery).then(() => setInput((now) => (now === input ? {} : now)));
    },
  });

  const { retentionDays: days, unloggedAssessments } = { ...stored, ...input };
  const outOfRange = days !== null && (days < 1 || days > MAX_DAYS);
  const deletes = (input.retentionDays ?? Infinity) < (stored.retentionDays ?? Infinity);
  const save = () => update.mutate({ input });
  const assessments = new Map(catalogue.assessments.map(({ name, description }) => [name, description]));

  return (
    <>
      <RequestForm
        submitLabel="Save"
        disabled={outOfRange || Object.keys(input).length === 0}
        mutation={confirming ? { isPending: false, error: null } : update}
        onSubmit={() => (deletes ? setConfirming(true) : save())}
      >
        <Group align="flex-start" gap="md">
          <NumberInput
            label="Days to keep inspections"
            w={190}
            hideControls
            allowDecimal={false}
            allowNegative={false}
            disabled={days === null}
            value={days || ''}
            onChange={(value) => change({ retentionDays: Number(value) })}
            error={outOfRange && `Give from 1 to ${count(MAX_DAYS, 'day')}.`}
          />
          <Checkbox
            label="Keep for good"
            mt={33}
            checked={days === null}
            onChange={() =>
              change({ retentionDays: days === null ? (stored.retentionDays ?? USUAL_DAYS) : null })
            }
          />
        </Group>
        <Checkbox.Group
          label="Assessments to leave out of the log"
          description="Their values still decide verdicts, but from now on are not stored with an inspection."
          value={unloggedAssessments}
          onChange={(names) => change({ unloggedAssessments: names })}
        >
          <SimpleGrid cols={{ base: 1, sm: 2 }} verticalSpacing="xs" mt="xs">
            {[...assessments].map(([name, description]) => (
              <Checkbox key={name} value={name} label={name} description={description.replaceAll('`', '')} />
            ))}
          </SimpleGrid>
        </Checkbox.Group>
      </RequestForm>
      <ConfirmDialog
        opened={confirming}
        danger
        title="Delete older inspections?"
        confirmLabel="Save and delete"
        mutation={update}
        onConfirm={save}
        onClose={() => setConfirming(false)}
      >
        <Text size="sm">
          Inspections older than {count(Number(days), 'day')} are deleted at once, with their explanations.
          They cannot be brought back.
        </Text>
      </ConfirmDialog>
    </>
  );
}
