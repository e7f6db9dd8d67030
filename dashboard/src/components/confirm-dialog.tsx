import { Button, Group, Modal, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useFocusReturn } from './focus-return';
import { InlineError } from './states';

interface ConfirmDialogProps {
  opened: boolean;
  title: string;
  /** Names what will happen: `Ban`, not `OK`. */
  confirmLabel: string;
  danger?: boolean;
  disabled?: boolean;
  /** Enter then confirms at once. */
  focusConfirm?: boolean;
  /** The request that confirming sends. If it fails the dialog stays as it is, and says why. */
  mutation?: { isPending: boolean; error: unknown };
  onConfirm: () => void;
  onClose: () => void;
  size?: string;
  children?: ReactNode;
}

/** It is a form, so it may hold fields. Enter in a line confirms, and Ctrl+Enter anywhere. */
export function ConfirmDialog(props: ConfirmDialogProps) {
  const { opened, title, confirmLabel, danger, disabled, mutation, onConfirm, onClose, size, children } =
    props;
  useFocusReturn(opened);
  return (
    <Modal opened={opened} onClose={onClose} title={title} size={size} closeOnClickOutside={false}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          event.stopPropagation();
          if (!disabled && !mutation?.isPending) onConfirm();
        }}
        onKeyDownCapture={ignoreHeldEnter}
        onKeyDown={submitOnCtrlEnter}
      >
        <Stack gap="sm">
          {children}
          <InlineError error={mutation?.error} />
          <Group justify="flex-end" gap="xs" mt="xs">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button
              type="submit"
              data-autofocus={props.focusConfirm || undefined}
              color={danger ? 'red' : undefined}
              disabled={disabled}
              loading={mutation?.isPending}
            >
              {confirmLabel}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}

export function submitOnCtrlEnter(event: React.KeyboardEvent<HTMLFormElement>): void {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  if (!event.repeat) event.currentTarget.requestSubmit();
}

/** The press that opened a dialog, or made one decision, must not go on to make another. */
export function ignoreHeldEnter(event: React.KeyboardEvent): void {
  if (event.key === 'Enter' && event.repeat && !(event.target instanceof HTMLTextAreaElement))
    event.preventDefault();
}
