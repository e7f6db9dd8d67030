import { Page } from '../components/page';

export function SignInPage(_props: { onSignedIn: () => void }) {
  return <Page title="Sign in" />;
}
