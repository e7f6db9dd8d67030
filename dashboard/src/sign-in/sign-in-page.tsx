import { PasswordInput, Radio, Stack } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { hasCode, RequestError, send } from '../api/request';
import type { Viewer } from '../api/viewer';
import { RequestForm } from '../components/request-form';
import { Door } from './door';
import { EmailInput } from './email-input';
import { holdAnswers, startSession } from './session';

/** `before` is whose session has ended, if this page stands over their work. */
export function SignInPage({ before }: { before?: Viewer | null }) {
  const lastEmail = before?.account?.email;
  useEffect(() => holdAnswers(), []);
  const [forums, setForums] = useState<string[]>([]);
  const form = useForm({
    initialValues: { email: lastEmail ?? '', password: '', forum: '' },
    onValuesChange(values, before) {
      if (values.email !== before.email || values.password !== before.password) setForums([]);
    },
  });
  const signIn = useMutation({
    gcTime: 0,
    async mutationFn({ forum, ...typed }: typeof form.values) {
      await send('POST', '/session', { ...typed, forum: forums.includes(forum) ? forum : null });
      await startSession(before);
    },
    onError(error) {
      if (error instanceof RequestError && error.code === 'CONFLICT')
        setForums(error.details.forums as string[]);
      else form.getInputNode('password')?.focus();
    },
  });

  return (
    <Door
      title="Sign in"
      lead={lastEmail && 'Your session has ended. Sign in again to go on where you were: nothing is lost.'}
      footnote="No account, or forgotten your password? Ask an admin for a link. If you run Beadle and have no account yet, open the link that it prints as it starts."
    >
      <RequestForm
        submitLabel="Sign in"
        fullWidth
        mutation={{ ...signIn, error: hasCode(signIn.error, 'CONFLICT') ? null : signIn.error }}
        onSubmit={() => signIn.mutate(form.values)}
      >
        <EmailInput autoFocus={!lastEmail} {...form.getInputProps('email')} />
        <PasswordInput
          label="Password"
          autoComplete="current-password"
          autoFocus={Boolean(lastEmail)}
          required
          withAsterisk={false}
          {...form.getInputProps('password')}
        />
        {forums.length > 0 && (
          <Radio.Group
            label="You have an account in several forums. Which one?"
            {...form.getInputProps('forum')}
          >
            <Stack gap={8} mt={8}>
              {forums.map((forum, index) => (
                <Radio key={forum} value={forum} label={forum} required autoFocus={index === 0} />
              ))}
            </Stack>
          </Radio.Group>
        )}
      </RequestForm>
    </Door>
  );
}
