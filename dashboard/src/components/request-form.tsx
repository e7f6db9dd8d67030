import { Button, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { InlineError } from './states';

interface RequestFormProps {
  submitLabel: string;
  /** The request that submitting sends. If it fails the form stays as it is, and says why. */
  mutation: { isPending: boolean; error: unknown };
  onSubmit: () => void;
  disabled?: boolean;
  fullWidth?: boolean;
  children: ReactNode;
}

/** A form on a page. `ConfirmDialog` is its like in a dialog. */
export function RequestForm({ submitLabel, mutation, onSubmit, children, ...button }: RequestFormProps) {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (!mutation.isPending) onSubmit();
      }}
    >
      <Stack gap="sm">
        {children}
        <InlineError error={mutation.error} />
        <div>
          <Button type="submit" mt={4} loading={mutation.isPending} {...button}>
            {submitLabel}
          </Button>
        </div>
      </Stack>
    </form>
  );
}
