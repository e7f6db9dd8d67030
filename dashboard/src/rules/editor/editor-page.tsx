import { Alert, Button, Divider, Group, Stack, Tabs, Text } from '@mantine/core';
import { useState } from 'react';
import { Link } from 'wouter';
import { useApiQuery } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { Page } from '../../components/page';
import { Loaded } from '../../components/states';
import { useUrlState } from '../../components/url-state';
import { BacktestPanel } from '../backtest/backtest-panel';
import { useBacktest } from '../backtest/use-backtest';
import { type Draft, useDraft } from '../draft/use-draft';
import { RulesetChanges } from '../history/ruleset-changes';
import { VersionLine } from '../history/version-line';
import { CatalogueQuery, type Ruleset } from '../operations';
import { MergeDialog } from '../publish/merge-dialog';
import { PublishDialog } from '../publish/publish-dialog';
import classes from '../rules.module.css';
import type { Position } from '../source/tree';
import { ImportDialog } from '../transfer/import-dialog';
import { TryPost } from '../trial/try-post';
import { DraftViews } from './draft-views';
import { type Dialog, EditorActions } from './editor-actions';
import { ProblemList } from './problem-list';
import { useProblems } from './use-problems';

function standingOf({ isChanged, isSaved, basedOn }: Draft): string {
  if (!isChanged) return `This is version ${basedOn}. Your changes do nothing until you publish them.`;
  if (isSaved)
    return `Your draft from version ${basedOn} is kept in this browser. It does nothing until you publish it.`;
  return 'This browser has no room to keep your draft. Publish or download it before you close the tab.';
}

export function EditorPage({ inForce }: { inForce: Ruleset }) {
  const catalogue = useApiQuery(CatalogueQuery, {}, { staleTime: Infinity });
  const draft = useDraft(inForce);
  const check = useProblems(draft.source);
  const backtest = useBacktest(draft.source);
  const [query, setQuery] = useUrlState<'view' | 'test'>();
  const [position, setPosition] = useState<Position>();
  const [dialog, setDialog] = useState<Dialog>();
  const shown = { draft, inForce, onClose: () => setDialog(undefined) };
  if (position && query.view !== 'json') setPosition(undefined);
  if (dialog === 'merge' && !draft.isBehind) setDialog(undefined);

  function goTo({ line, column }: Position) {
    setQuery({ view: 'json' });
    setPosition({ line, column });
  }

  return (
    <Page
      title="Edit the rules"
      width={1440}
      description={
        <>
          <Link href="/rules">Rules</Link> · {standingOf(draft)}
        </>
      }
      actions={<EditorActions draft={draft} onOpen={setDialog} />}
    >
      {draft.isBehind && (
        <Alert color="yellow" title="The rules have changed since you began this draft">
          <Group justify="space-between" gap="xs">
            <Text size="sm">
              <VersionLine version={inForce} />
            </Text>
            <Button variant="default" size="xs" onClick={() => setDialog('merge')}>
              Compare and merge
            </Button>
          </Group>
        </Alert>
      )}
      <div className={classes.frame}>
        <div className={classes.workbench}>
          <Loaded query={catalogue}>
            {({ catalogue: { contentTypes } }) => (
              <DraftViews
                draft={draft}
                catalogue={contentTypes}
                check={check}
                position={position}
                onGo={goTo}
              />
            )}
          </Loaded>
          <Stack component="aside" aria-label="Check the draft" gap="sm" className={classes.bench}>
            <ProblemList check={check} source={draft.source} onGo={goTo} />
            <Divider />
            <Tabs
              value={query.test === 'backtest' ? query.test : 'try'}
              onChange={(test) => setQuery({ test })}
            >
              <Tabs.List aria-label="Ways to test the draft" mb="sm">
                <Tabs.Tab value="try">Try a post</Tabs.Tab>
                <Tabs.Tab value="backtest">Backtest</Tabs.Tab>
              </Tabs.List>
              <Tabs.Panel value="try">
                <TryPost source={draft.source} hasErrors={check.hasErrors} />
              </Tabs.Panel>
              <Tabs.Panel value="backtest">
                <BacktestPanel backtest={backtest} inForce={inForce} hasErrors={check.hasErrors} />
              </Tabs.Panel>
            </Tabs>
          </Stack>
        </div>
      </div>
      {(dialog === 'publish' || dialog === 'merge') && draft.isBehind && (
        <MergeDialog key={inForce.version} {...shown} />
      )}
      {dialog === 'publish' && !draft.isBehind && (
        <PublishDialog {...shown} check={check} backtest={backtest} />
      )}
      {dialog === 'import' && <ImportDialog {...shown} />}
      <ConfirmDialog
        opened={dialog === 'discard'}
        size="xl"
        title="Discard these changes?"
        confirmLabel="Discard"
        danger
        onConfirm={() => {
          draft.rebase(inForce.source);
          setDialog(undefined);
        }}
        onClose={shown.onClose}
      >
        <RulesetChanges before={inForce.source} after={draft.source} />
      </ConfirmDialog>
    </Page>
  );
}
