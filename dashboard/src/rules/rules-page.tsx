import { Page } from '../components/page';

export function RulesPage() {
  return <Page title="Rules" />;
}
