import { Checkbox, NumberInput, SimpleGrid, TextInput } from '@mantine/core';
import { useState } from 'react';
import type { SchemaType } from '../../api/graphql';
import { useApiMutation } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { notifyDone } from '../../components/notify';
import { AS_TYPED } from '../as-typed';
import { labelled, LABELS } from './labels';
import { ConfigureProvider, type Provider, ProvidersQuery } from './operations';

type Changes = SchemaType<'ProviderInput'>;

const TEXTS = [
  ['siteUrl', 'Its front page, such as https://forum.example.'],
  ['model', 'Leave it empty for the service’s own choice.'],
] as const;

const NUMBERS = ['timeoutMs', 'requestsPerMinute', 'batchSize'] as const;

const bare = (address: string) => address.trim().replace(/\/$/, '');

interface KeyFieldProps {
  hasKey: boolean;
  /** Undefined keeps the stored key, and null removes it. */
  value: Changes['key'];
  error: string | false;
  onChange: (key: Changes['key']) => void;
}

function KeyField({ hasKey, value, error, onChange }: KeyFieldProps) {
  return (
    <>
      <TextInput
        {...AS_TYPED}
        type="password"
        // Or a browser would fill in the admin's own password.
        autoComplete="new-password"
        label="Key"
        description={hasKey ? 'One is stored. Leave this empty to keep it.' : 'It is never shown again.'}
        disabled={value === null}
        error={error}
        value={value ?? ''}
        onChange={({ currentTarget }) => onChange(currentTarget.value.trim() || undefined)}
      />
      {hasKey && (
        <Checkbox
          label="Remove the stored key"
          checked={value === null}
          onChange={() => onChange(value === null ? undefined : null)}
        />
      )}
    </>
  );
}

interface ProviderDialogProps {
  provider: Provider;
  onSaved: () => void;
  onClose: () => void;
}

export function ProviderDialog({ provider, onSaved, onClose }: ProviderDialogProps) {
  const { name, title, options, hasKey, defaultBaseUrl } = provider;
  // Only what was changed is kept and sent, so that a colleague's change to the rest stands.
  const [input, setInput] = useState<Changes>({});
  const change = (changes: Changes) => setInput({ ...input, ...changes });
  const save = useApiMutation(ConfigureProvider, {
    inline: true,
    refreshes: [ProvidersQuery],
    onSuccess() {
      notifyDone('Settings saved.');
      onSaved();
      onClose();
    },
  });

  const values = { ...provider, ...input };
  const takes = (option: keyof Changes) => options.includes(option);
  const address = input.baseUrl ?? (provider.baseUrl === defaultBaseUrl ? '' : provider.baseUrl);
  const moves = (bare(address) || bare(defaultBaseUrl)) !== bare(provider.baseUrl);
  const needsKey = moves && hasKey && input.key === undefined;
  const checkbox = (option: 'doNotStore' | 'sendFeedback', label: string, description?: string) =>
    takes(option) && (
      <Checkbox
        label={label}
        description={description}
        checked={values[option] === true}
        onChange={() => change({ [option]: !values[option] })}
      />
    );

  return (
    <ConfirmDialog
      opened
      title={`Settings of ${title}`}
      confirmLabel="Save"
      size="32rem"
      disabled={needsKey}
      mutation={{ isPending: save.isPending, error: labelled(save.error) }}
      onConfirm={() => save.mutate({ name, input })}
      onClose={onClose}
    >
      <TextInput
        {...AS_TYPED}
        data-autofocus
        label={LABELS.baseUrl}
        description="Leave it empty for the service’s own."
        inputMode="url"
        placeholder={defaultBaseUrl}
        value={address}
        onChange={({ currentTarget }) => change({ baseUrl: currentTarget.value })}
      />
      {takes('key') && (
        <KeyField
          hasKey={hasKey}
          value={input.key}
          error={needsKey && 'The stored key is not sent to a new address. Give it again, or remove it.'}
          onChange={(key) => change({ key })}
        />
      )}
      {TEXTS.filter(([option]) => takes(option)).map(([option, description]) => (
        <TextInput
          key={option}
          {...AS_TYPED}
          label={LABELS[option]}
          description={description}
          value={values[option] ?? ''}
          onChange={({ currentTarget }) => change({ [option]: currentTarget.value })}
        />
      ))}
      <SimpleGrid cols={{ base: 2, xs: takes('batchSize') ? 3 : 2 }} spacing="xs">
        {NUMBERS.filter(takes).map((option) => (
          <NumberInput
            key={option}
            label={LABELS[option]}
            placeholder="The default"
            hideControls
            allowDecimal={false}
            allowNegative={false}
            maxLength={9}
            value={values[option] ?? ''}
            onChange={(value) => change({ [option]: value === '' ? null : Number(value) })}
          />
        ))}
      </SimpleGrid>
      {checkbox('doNotStore', 'Ask it not to keep the text')}
      {checkbox(
        'sendFeedback',
        'Send it moderators’ corrections',
        name === 'PERSPECTIVE' ? 'It keeps the text of those.' : 'A decision that contradicts it is one too.',
      )}
    </ConfirmDialog>
  );
}
