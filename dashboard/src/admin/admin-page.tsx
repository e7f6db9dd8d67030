import { Redirect, useLocation } from 'wouter';
import { useViewer } from '../api/viewer';
import { Page } from '../components/page';
import { PageTabs } from '../components/page-tabs';
import { AccountsTab } from './accounts/accounts-tab';
import { EndpointsTab } from './endpoints/endpoints-tab';
import { ForumsTab } from './forums-tab';
import { ModelsTab } from './models/models-tab';
import { PrivacyTab } from './privacy/privacy-tab';
import { ProvidersTab } from './providers/providers-tab';
import { SettingsTab } from './settings/settings-tab';
import { TokensTab } from './tokens-tab';

const TABS = [
  { href: '/admin/accounts', label: 'Accounts', Tab: AccountsTab },
  { href: '/admin/tokens', label: 'Tokens', Tab: TokensTab },
  { href: '/admin/endpoints', label: 'Endpoints', Tab: EndpointsTab },
  { href: '/admin/forums', label: 'Forums', Tab: ForumsTab, forOperator: true },
  { href: '/admin/models', label: 'Models', Tab: ModelsTab },
  { href: '/admin/providers', label: 'Providers', Tab: ProvidersTab },
  { href: '/admin/settings', label: 'Settings', Tab: SettingsTab },
  { href: '/admin/privacy', label: 'Privacy', Tab: PrivacyTab },
];

export function AdminPage() {
  const { operator } = useViewer();
  const [path] = useLocation();
  const tabs = TABS.filter(({ forOperator }) => operator || !forOperator);
  const current = tabs.find(({ href }) => href === path);
  if (!current) return <Redirect to="/admin/accounts" replace />;
  return (
    <Page title="Admin" width={1000}>
      <PageTabs label="Admin" tabs={tabs} />
      <current.Tab />
    </Page>
  );
}
