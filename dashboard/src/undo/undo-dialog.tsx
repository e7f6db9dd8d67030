import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { useEffect } from 'react';
import { refresh } from '../api/cache';
import type { SchemaType } from '../api/graphql';
import { useApiMutation, useApiQuery } from '../api/hooks';
import { useIsAdmin } from '../api/viewer';
import { useFocusReturn } from '../components/focus-return';
import { count, revealControls } from '../components/format';
import { JobProgress } from '../components/job-progress';
import { InlineError, Loaded } from '../components/states';
import { CancelUndo, StartUndo, sumOf, type Undo, UndoQuery, useUndo } from './operations';
import { useUndoPeriod } from './undo-period';
import { UndoReport } from './undo-report';
import type { UndoTarget } from './undo-target';

function titleOf(target: UndoTarget): string {
  if (target.conditional !== undefined) return `Undo what “${revealControls(target.conditional)}” did`;
  return target.actionIndex === undefined ? 'Undo this inspection’s actions' : 'Undo this action';
}

function Progress({ undo }: { undo: Undo }) {
  const cancel = useApiMutation(CancelUndo, { refreshes: [UndoQuery] });
  const canStop = useIsAdmin() && !undo.preview;
  const stop = { label: 'Stop', isPending: cancel.isPending, run: () => cancel.mutate({ id: undo.id }) };
  return (
    <>
      <JobProgress
        label={undo.preview ? 'Looking' : 'Undoing'}
        job={undo}
        unit="inspection"
        stop={canStop ? stop : undefined}
      />
      {!undo.preview && <Text size="sm">It goes on if you close this.</Text>}
    </>
  );
}

/** Always a preview first. Confirming undoes no more than the period that the preview covered. */
export function UndoDialog({ target, onClose }: { target: UndoTarget; onClose: () => void }) {
  const { conditional } = target;
  const { since, until, fields } = useUndoPeriod(conditional === undefined ? undefined : target.changedAt);
  const input: SchemaType<'UndoInput'> = conditional === undefined ? target : { conditional, since, until };
  const isComplete = conditional === undefined || since !== undefined;

  const start = useApiMutation(StartUndo, { inline: true, refreshes: [] });
  const undoId = start.data?.startUndo.id;
  const asked = useApiQuery(
    StartUndo,
    { input, preview: true },
    { enabled: isComplete && !undoId, gcTime: 0, refetchOnWindowFocus: false },
  );
  const job = useUndo(undoId ?? asked.data?.startUndo.id);
  const undo = job.data;
  const previewed = undo?.status === 'COMPLETED' && undo.tallies.length > 0 ? undo : undefined;
  const lifted = previewed ? sumOf(previewed, 'lifted') : 0;

  useFocusReturn(true);
  const hasEnded = !!undo && !undo.preview && undo.status !== 'RUNNING';
  useEffect(() => {
    if (hasEnded) void refresh();
  }, [hasEnded]);

  return (
    <Modal opened size="lg" title={titleOf(target)} onClose={onClose} closeOnClickOutside={false}>
      <Stack gap="sm">
        {!undoId && (
          <Text size="sm" c="dimmed">
            This is a preview: nothing has changed yet.
            {conditional !== undefined &&
              ' Undoing does not stop the conditional from acting on what comes next.'}
          </Text>
        )}
        {!undoId && conditional !== undefined && fields}
        {isComplete && (
          <Loaded query={asked.error && !undoId ? { ...asked, data: undefined } : job}>
            {(shown: Undo) =>
              shown.status === 'RUNNING' ? <Progress undo={shown} /> : <UndoReport undo={shown} />
            }
          </Loaded>
        )}
        <InlineError error={start.error} />
        <Group justify="flex-end" gap="xs" mt="xs">
          <Button variant="default" onClick={onClose}>
            {undoId ? 'Done' : 'Cancel'}
          </Button>
          {!undoId && (
            <Button
              disabled={!previewed}
              loading={start.isPending}
              onClick={() => start.mutate({ input: { ...input, until: previewed?.until }, preview: false })}
            >
              {lifted > 0 ? `Undo ${count(lifted, 'action')}` : previewed ? 'Undo all the same' : 'Undo'}
            </Button>
          )}
        </Group>
      </Stack>
    </Modal>
  );
}
