import { Paper, PasswordInput, TextInput } from '@mantine/core';
import { isNotEmpty, useForm } from '@mantine/form';
import { describeRights } from '../admin/rights';
import { graphql } from '../api/graphql';
import { useApiMutation } from '../api/hooks';
import { useViewer } from '../api/viewer';
import { notifyDone } from '../components/notify';
import { Facts, Page } from '../components/page';
import { RequestForm } from '../components/request-form';
import { NewPassword, NO_PASSWORD, PASSWORD_CHECKS } from './new-password';

const ChangeName = graphql(`
  mutation ChangeName($name: String!) {
    changeName(name: $name) {
      name
    }
  }
`);

const ChangePassword = graphql(`
  mutation ChangePassword($current: String!, $password: String!) {
    changePassword(current: $current, password: $password) {
      id
    }
  }
`);

export function AccountPage() {
  const viewer = useViewer();
  const { name = '', email = '' } = viewer.account ?? {};
  return (
    <Page title="Your account" width={520}>
      <Facts facts={{ 'Email address': email, Forum: viewer.forum.name, Role: describeRights(viewer) }} />
      <NameForm name={name} />
      <PasswordForm email={email} />
    </Page>
  );
}

function NameForm({ name }: { name: string }) {
  const form = useForm({ initialValues: { name }, validate: { name: isNotEmpty('Give a name.') } });
  const change = useApiMutation(ChangeName, { inline: true, onSuccess: () => notifyDone('Name changed.') });
  return (
    <Paper withBorder p="md">
      <RequestForm
        submitLabel="Change name"
        mutation={change}
        onSubmit={form.onSubmit((values) => change.mutate(values))}
      >
        <TextInput
          label="Name"
          description="Colleagues see it beside your decisions."
          autoComplete="nickname"
          {...form.getInputProps('name')}
        />
      </RequestForm>
    </Paper>
  );
}

function PasswordForm({ email }: { email: string }) {
  const form = useForm({
    initialValues: { current: '', ...NO_PASSWORD },
    validate: { current: (current) => !current && 'Give your current password.', ...PASSWORD_CHECKS },
  });
  const change = useApiMutation(ChangePassword, {
    inline: true,
    refreshes: [],
    onSuccess() {
      form.reset();
      notifyDone('Password changed. You are signed out everywhere else.');
    },
  });
  return (
    <Paper withBorder p="md">
      <RequestForm
        submitLabel="Change password"
        mutation={change}
        onSubmit={form.onSubmit(({ current, password }) => change.mutate({ current, password }))}
      >
        {/* Tells a password manager which of its entries to change. */}
        <input hidden readOnly autoComplete="username" value={email} />
        <PasswordInput
          label="Current password"
          autoComplete="current-password"
          {...form.getInputProps('current')}
        />
        <NewPassword form={form} />
      </RequestForm>
    </Paper>
  );
}
