import { Button, CopyButton, Group, Modal, Stack, Text, Textarea } from '@mantine/core';
import { Check, Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { useFocusReturn } from '../components/focus-return';

export interface Secret {
  title: string;
  label: string;
  value: string;
  advice: string;
  /** What is to be entered in the same place as the secret. */
  companion?: ReactNode;
}

/** Only its own buttons close it, because what it shows cannot be shown again. */
export function SecretDialog({ secret, onClose }: { secret: Secret | undefined; onClose: () => void }) {
  useFocusReturn(Boolean(secret));
  if (!secret) return null;
  return (
    <Modal
      opened
      onClose={onClose}
      title={secret.title}
      size="lg"
      closeOnClickOutside={false}
      closeOnEscape={false}
    >
      <Stack gap="sm">
        <Text size="sm">{secret.advice}</Text>
        {secret.companion}
        <Textarea
          label={secret.label}
          description="Copy it now. It is shown only this once."
          value={secret.value}
          readOnly
          rows={3}
          spellCheck={false}
          data-autofocus
          onFocus={(event) => event.currentTarget.select()}
          styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)', wordBreak: 'break-all' } }}
        />
        <Group justify="flex-end" gap="xs">
          {/* Browsers offer the clipboard only over https and on this machine. */}
          {isSecureContext && (
            <CopyButton value={secret.value} timeout={3000}>
              {({ copied, copy }) => (
                <Button onClick={copy} leftSection={copied ? <Check size={16} /> : <Copy size={16} />}>
                  {copied ? 'Copied' : 'Copy'}
                </Button>
              )}
            </CopyButton>
          )}
          <Button variant="default" onClick={onClose}>
            Done
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

export const tokenSecret = (title: string, value: string): Secret => ({
  title,
  value,
  label: 'Secret',
  advice: 'Send it to /graphql in the header “Authorization: Bearer”. Whoever has it can act with its role.',
});
