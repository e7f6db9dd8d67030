import { Page } from '../components/page';

export function InvitationPage(_props: { onSignedIn: () => void }) {
  return <Page title="Invitation" />;
}
