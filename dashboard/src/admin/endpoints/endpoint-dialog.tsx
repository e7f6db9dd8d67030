import { Alert, Radio, Stack, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useState } from 'react';
import { useApiMutation } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { AS_TYPED } from '../as-typed';
import { type DiscourseChanges, DiscourseFields } from './discourse-fields';
import { type Kind, KINDS, kindsFor, titleOf } from './kinds';
import { labelled, LABELS } from './labels';
import { type Endpoint, type Saved, SetEndpoint } from './operations';

interface EndpointDialogProps {
  /** Without one it asks for a name, which must not be among `taken`. */
  name?: string;
  taken?: string[];
  stored?: Endpoint;
  onSaved: (saved: Saved) => void;
  onClose: () => void;
}

export function EndpointDialog({ name, taken = [], stored, onSaved, onClose }: EndpointDialogProps) {
  const [newName, setNewName] = useInputState('');
  const [kind, setKind] = useState<Kind>(stored?.kind ?? 'WEBHOOK');
  const [url, setUrl] = useInputState('');
  const [forDiscourse, setForDiscourse] = useState<DiscourseChanges>({});
  const save = useApiMutation(SetEndpoint, {
    inline: true,
    onSuccess({ setEndpoint }) {
      onClose();
      onSaved(setEndpoint);
    },
  });

  const { sampleUrl } = KINDS[kind];
  const isDiscourse = kind === 'DISCOURSE';
  const kept = stored?.kind === kind ? stored : undefined;
  // The API would take it for a change to the one that has the name.
  const isTaken = taken.includes(newName.trim());
  const input = { kind, url: (sampleUrl && url.trim()) || undefined, ...(isDiscourse && forDiscourse) };

  return (
    <ConfirmDialog
      opened
      title={name ? `${stored ? 'Change' : 'Set up'} ${titleOf(name)}` : 'Add an endpoint'}
      confirmLabel="Save"
      size="32rem"
      disabled={isTaken}
      mutation={{ isPending: save.isPending, error: labelled(save.error) }}
      onConfirm={() => save.mutate({ name: name ?? newName.trim(), input })}
      onClose={onClose}
    >
      {!name && (
        <TextInput
          {...AS_TYPED}
          label="Name"
          description="What rules call it: letters, digits, hyphens and underscores."
          required
          withAsterisk={false}
          data-autofocus
          error={isTaken && 'That name is taken. Choose another.'}
          value={newName}
          onChange={setNewName}
        />
      )}
      <Radio.Group label="Kind" value={kind} onChange={setKind}>
        <Stack gap="xs" mt={6}>
          {kindsFor(name).map((each) => (
            <Radio
              key={each}
              value={each}
              label={KINDS[each].label}
              description={KINDS[each].description}
              data-autofocus={(name && each === kind) || undefined}
            />
          ))}
        </Stack>
      </Radio.Group>
      {stored && !kept && (
        <Alert color="yellow" p="xs" role="note">
          Nothing that is stored for the former kind is kept: no address, key or secret.
        </Alert>
      )}
      {sampleUrl && (
        <TextInput
          {...AS_TYPED}
          label={LABELS.url}
          description={
            kept
              ? `One at ${kept.origin} is stored. Leave this empty to keep it.`
              : isDiscourse
                ? 'That of its front page.'
                : 'Its path may be a secret, and is never shown again.'
          }
          required={!kept}
          withAsterisk={false}
          inputMode="url"
          placeholder={kept ? undefined : sampleUrl}
          value={url}
          onChange={setUrl}
        />
      )}
      {isDiscourse && (
        <DiscourseFields
          stored={kept}
          moves={url.trim() !== ''}
          changes={forDiscourse}
          onChange={setForDiscourse}
        />
      )}
    </ConfirmDialog>
  );
}
