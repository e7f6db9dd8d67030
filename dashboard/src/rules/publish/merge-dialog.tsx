import { Code, List, Radio, SimpleGrid, Stack, Text } from '@mantine/core';
import { useMemo, useState } from 'react';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { revealControls } from '../../components/format';
import { Section } from '../../components/page';
import { Loaded } from '../../components/states';
import type { Draft } from '../draft/use-draft';
import { RulesetChanges } from '../history/ruleset-changes';
import { VersionLine } from '../history/version-line';
import type { Ruleset } from '../operations';
import classes from '../rules.module.css';
import { type Clash, merge, type Side } from '../source/merge';
import { useRulesetVersion, useVersions } from '../use-rulesets';

const SIDES = { mine: 'Keep mine', theirs: 'Keep theirs' };

interface ClashProps {
  clash: Clash;
  label: string;
  side: Side | undefined;
  onChoose: (side: Side) => void;
}

function ClashChoice({ clash, label, side, onChoose }: ClashProps) {
  return (
    <Radio.Group label={label} value={side ?? null} onChange={(next) => onChoose(next)}>
      <SimpleGrid cols={{ base: 1, sm: 2 }} spacing="xs" mt={4}>
        {Object.entries(SIDES).map(([value, words]) => (
          <div key={value}>
            <Radio value={value} label={words} mb={4} />
            <Code block className={classes.lines}>
              {revealControls(clash[value as Side].join('\n')) || '(removed)'}
            </Code>
          </div>
        ))}
      </SimpleGrid>
    </Radio.Group>
  );
}

/** For a draft whose version is no longer the one in force. Either way out only changes the draft. */
export function MergeDialog({
  draft,
  inForce,
  onClose,
}: {
  draft: Draft;
  inForce: Ruleset;
  onClose: () => void;
}) {
  const base = useRulesetVersion(draft.basedOn);
  const since = (useVersions().data ?? []).filter(
    ({ version }) => version > draft.basedOn && version < inForce.version,
  );
  const [way, setWay] = useState('merge');
  const [choices, setChoices] = useState<Partial<Record<number, Side>>>({});
  const baseSource = base.data === null ? '' : base.data?.source;
  const merged = useMemo(
    () => (baseSource === undefined ? undefined : merge(baseSource, draft.source, inForce.source)),
    [baseSource, draft.source, inForce.source],
  );
  const clashes = merged?.clashes ?? [];
  const sides = clashes.flatMap((_, index) => choices[index] ?? []);
  const isMerging = way === 'merge';

  return (
    <ConfirmDialog
      opened
      size="xl"
      title="Someone else has published meanwhile"
      confirmLabel={isMerging ? 'Merge into my draft' : 'Drop their changes'}
      danger={!isMerging}
      disabled={!merged || (isMerging && sides.length < clashes.length)}
      onConfirm={() => merged && draft.rebase(isMerging ? merged.resolve(sides) : draft.source)}
      onClose={onClose}
    >
      <Text size="sm">
        Your draft is safe, and has not been published. It began from version {draft.basedOn}. Since then:
      </Text>
      <List size="sm">
        {[inForce, ...since].map((version) => (
          <List.Item key={version.version}>
            <VersionLine version={version} />
          </List.Item>
        ))}
      </List>
      <Section title="What they changed" order={3}>
        <Loaded query={base}>
          {() => <RulesetChanges brief before={baseSource ?? ''} after={inForce.source} />}
        </Loaded>
      </Section>
      <Radio.Group
        label="How to go on"
        description="You will see the result before anything is published."
        value={way}
        onChange={setWay}
      >
        <Stack gap="xs" mt="xs">
          <Radio
            value="merge"
            label="Keep their changes and mine"
            description={
              clashes.length > 0
                ? 'You both changed some of the same lines. Choose between them below.'
                : 'They do not overlap.'
            }
          />
          <Radio
            value="replace"
            label="Replace their version with mine"
            description="Publishing will then undo all that they changed."
          />
        </Stack>
      </Radio.Group>
      {isMerging &&
        clashes.map((clash, index) => (
          <ClashChoice
            key={index}
            clash={clash}
            label={`Overlap ${index + 1} of ${clashes.length}`}
            side={choices[index]}
            onChoose={(side) => setChoices({ ...choices, [index]: side })}
          />
        ))}
    </ConfirmDialog>
  );
}
