import { Button, TextInput } from '@mantine/core';
import { isNotEmpty, useForm } from '@mantine/form';
import { useMutation, useQuery } from '@tanstack/react-query';
import { navigate, useLocationProperty } from 'wouter/use-browser-location';
import { hasCode, messageOf, send } from '../api/request';
import { RequestForm } from '../components/request-form';
import { Loaded } from '../components/states';
import { Door } from './door';
import { EmailInput } from './email-input';
import { NewPassword, NO_PASSWORD, PASSWORD_CHECKS } from './new-password';
import { startSession } from './session';

interface InvitationSummary {
  purpose: 'FIRST_ADMIN' | 'INVITATION' | 'RESET';
  forum: string;
  role: string;
  email: string | null;
  name: string | null;
}

export function InvitationPage() {
  const secret = useLocationProperty(() => location.hash.slice(1));
  const query = useQuery({
    queryKey: ['Invitation', secret],
    queryFn: () => send<InvitationSummary>('POST', '/session/invitation', { secret }),
    staleTime: Infinity,
  });

  if (query.data) return <Acceptance key={secret} secret={secret} invitation={query.data} />;
  if (hasCode(query.error, 'BAD_USER_INPUT')) {
    return (
      <Door
        title="This link does not work"
        lead={messageOf(query.error)}
        footnote="If Beadle printed the link, use the one from its latest start."
      >
        <Button component="a" href="/" variant="default">
          Go to the dashboard
        </Button>
      </Door>
    );
  }
  return (
    <Door title="Your link">
      <Loaded query={query}>{() => null}</Loaded>
    </Door>
  );
}

function wordingOf({ purpose, forum, role }: InvitationSummary) {
  const as = role === 'ADMIN' ? 'an admin' : 'a moderator';
  return {
    FIRST_ADMIN: {
      title: 'Create the first admin',
      lead: 'This account runs Beadle: it can invite people and create forums.',
      submitLabel: 'Create account',
    },
    INVITATION: {
      title: 'You are invited',
      lead: `Choose a name and a password to join the forum “${forum}” as ${as}.`,
      submitLabel: 'Create account',
    },
    RESET: {
      title: 'Choose a new password',
      lead: `It is for the forum “${forum}”. You will be signed out everywhere else.`,
      submitLabel: 'Set password',
    },
  }[purpose];
}

function Acceptance({ secret, invitation }: { secret: string; invitation: InvitationSummary }) {
  const { submitLabel, ...heading } = wordingOf(invitation);
  const choosesEmail = invitation.email === null;
  const form = useForm({
    initialValues: { email: invitation.email ?? '', name: invitation.name ?? '', ...NO_PASSWORD },
    validate: { name: isNotEmpty('Give a name.'), ...PASSWORD_CHECKS },
  });
  const accept = useMutation({
    gcTime: 0,
    async mutationFn({ email, name, password }: typeof form.values) {
      await send('POST', '/session/accept', { secret, email, name, password });
      await startSession();
      navigate('/', { replace: true });
    },
  });

  return (
    <Door {...heading}>
      <RequestForm
        submitLabel={submitLabel}
        fullWidth
        mutation={accept}
        onSubmit={form.onSubmit((values) => accept.mutate(values))}
      >
        <EmailInput
          description="You sign in with it. Beadle sends no mail."
          autoFocus={choosesEmail}
          readOnly={!choosesEmail}
          variant={choosesEmail ? 'default' : 'filled'}
          {...form.getInputProps('email')}
        />
        <TextInput
          label="Name"
          description="Colleagues see it beside your decisions."
          autoComplete="nickname"
          autoFocus={!choosesEmail}
          {...form.getInputProps('name')}
        />
        <NewPassword form={form} />
      </RequestForm>
    </Door>
  );
}
