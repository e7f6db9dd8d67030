import { Page } from '../components/page';

export function AdminPage() {
  return <Page title="Admin" />;
}
