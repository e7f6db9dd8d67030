import { Textarea } from '@mantine/core';

/** Where Discourse is to send its events, with the rest of what its webhook's form asks for. */
export function PayloadUrl({ eventPath }: { eventPath: string }) {
  return (
    <Textarea
      label="Payload URL"
      description="For a webhook in Discourse, with the secret, the content type JSON, and the post, user and like events."
      value={location.origin + eventPath}
      readOnly
      autosize
      spellCheck={false}
      maw="46rem"
      onFocus={({ currentTarget }) => currentTarget.select()}
      styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)', wordBreak: 'break-all' } }}
    />
  );
}
