import { NumberInput, SimpleGrid, TextInput } from '@mantine/core';
import type { SchemaType } from '../../api/graphql';
import { AS_TYPED } from '../as-typed';
import { LABELS } from './labels';
import type { Endpoint } from './operations';

export type DiscourseChanges = Omit<SchemaType<'EndpointInput'>, 'kind' | 'url'>;

interface Props {
  stored: Endpoint | undefined;
  /** An address has been typed, to which the stored key will not be sent. */
  moves: boolean;
  changes: DiscourseChanges;
  onChange: (changes: DiscourseChanges) => void;
}

export function DiscourseFields({ stored, moves, changes, onChange }: Props) {
  const change = (more: DiscourseChanges) => onChange({ ...changes, ...more });
  const keyAdvice = moves
    ? 'The stored key is not sent to a new address. Give it again.'
    : 'One is stored. Leave this empty to keep it.';
  return (
    <>
      <TextInput
        {...AS_TYPED}
        type="password"
        // Or a browser would fill in the admin's own password.
        autoComplete="new-password"
        label={LABELS.apiKey}
        description={stored ? keyAdvice : 'Make one among Discourse’s API keys. It is never shown again.'}
        required={!stored || moves}
        withAsterisk={false}
        value={changes.apiKey ?? ''}
        onChange={({ currentTarget }) => change({ apiKey: currentTarget.value })}
      />
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs">
        <TextInput
          {...AS_TYPED}
          label={LABELS.apiUsername}
          description="The username of an admin there."
          placeholder={stored?.apiUsername ?? 'system'}
          value={changes.apiUsername ?? stored?.apiUsername ?? ''}
          onChange={({ currentTarget }) => change({ apiUsername: currentTarget.value })}
        />
        <NumberInput
          label={LABELS.requestsPerMinute}
          description="Discourse allows 60 by default."
          placeholder={String(stored?.requestsPerMinute ?? 60)}
          hideControls
          allowDecimal={false}
          allowNegative={false}
          maxLength={9}
          defaultValue={changes.requestsPerMinute ?? stored?.requestsPerMinute ?? ''}
          onChange={(value) => change({ requestsPerMinute: value === '' ? undefined : Number(value) })}
        />
      </SimpleGrid>
    </>
  );
}
