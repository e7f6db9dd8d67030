import { Button } from '@mantine/core';
import { Compass } from 'lucide-react';
import { lazy } from 'react';
import { Link, Route, Switch } from 'wouter';
import { useIsAdmin } from '../api/viewer';
import { AuditPage } from '../audit/audit-page';
import { usePathId } from '../components/links';
import { Page } from '../components/page';
import { EmptyState } from '../components/states';
import { DeliveriesPage } from '../deliveries/deliveries-page';
import { InspectionPage } from '../inspection/inspection-page';
import { LogPage } from '../log/log-page';
import { MemberPage } from '../members/member-page';
import { PostPage } from '../posts/post-page';
import { QueuePage } from '../queue/queue-page';

const RulesPage = lazy(async () => ({ default: (await import('../rules/rules-page')).RulesPage }));
const AdminPage = lazy(async () => ({ default: (await import('../admin/admin-page')).AdminPage }));
const AccountPage = lazy(async () => ({ default: (await import('../sign-in/account-page')).AccountPage }));

export function Routes() {
  const isAdmin = useIsAdmin();
  const id = usePathId();
  return (
    <Switch>
      <Route path="/" component={QueuePage} />
      <Route path="/log" component={LogPage} />
      <Route path="/log/:id">
        <InspectionPage key={id} id={id} />
      </Route>
      <Route path="/posts/:id">
        <PostPage key={id} id={id} />
      </Route>
      <Route path="/members/:id">
        <MemberPage key={id} id={id} />
      </Route>
      <Route path="/deliveries" component={DeliveriesPage} />
      <Route path="/audit" component={AuditPage} />
      <Route path="/rules/*?" component={RulesPage} />
      {isAdmin && <Route path="/admin/*?" component={AdminPage} />}
      <Route path="/account" component={AccountPage} />
      <Page title="Not found">
        <EmptyState
          icon={Compass}
          title="There is no such page"
          action={
            <Button component={Link} href="/">
              Go to the queue
            </Button>
          }
        >
          The address may be mistyped, or the page may be for admins only.
        </EmptyState>
      </Page>
    </Switch>
  );
}
