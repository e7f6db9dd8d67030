import { TextInput, type TextInputProps } from '@mantine/core';

/** Not `type="email"`, which refuses or rewrites addresses that are not ASCII. */
export function EmailInput(props: TextInputProps) {
  return (
    <TextInput
      label="Email address"
      inputMode="email"
      autoComplete="username"
      autoCapitalize="none"
      spellCheck={false}
      required
      withAsterisk={false}
      {...props}
    />
  );
}
