import { PasswordInput } from '@mantine/core';
import type { GetInputPropsReturnType } from '@mantine/form';

const MIN_LENGTH = 12;

export const NO_PASSWORD = { password: '', again: '' };

export const PASSWORD_CHECKS = {
  password: (password: string) =>
    [...password].length < MIN_LENGTH && `Use at least ${MIN_LENGTH} characters.`,
  again: (again: string, { password }: typeof NO_PASSWORD) => again !== password && 'The two do not match.',
};

type Fields = { getInputProps: (name: keyof typeof NO_PASSWORD) => GetInputPropsReturnType };

export function NewPassword({ form }: { form: Fields }) {
  return (
    <>
      <PasswordInput
        label="New password"
        description={`At least ${MIN_LENGTH} characters. A few unrelated words do well.`}
        autoComplete="new-password"
        {...form.getInputProps('password')}
      />
      <PasswordInput label="Type it again" autoComplete="new-password" {...form.getInputProps('again')} />
    </>
  );
}
