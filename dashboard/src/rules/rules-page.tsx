import { lazy } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { useIsAdmin } from '../api/viewer';
import { Loaded } from '../components/states';
import { HistoryPage } from './history/history-page';
import { ConditionalPage } from './overview/conditional-page';
import { OverviewPage } from './overview/overview-page';
import { useRulesetInForce } from './use-rulesets';

const EditorPage = lazy(async () => ({ default: (await import('./editor/editor-page')).EditorPage }));

export function RulesPage() {
  const isAdmin = useIsAdmin();
  return (
    <Loaded query={useRulesetInForce()}>
      {(inForce) => (
        <Switch>
          <Route path="/rules">
            <OverviewPage inForce={inForce} />
          </Route>
          <Route path="/rules/conditional">
            <ConditionalPage inForce={inForce} />
          </Route>
          <Route path="/rules/history">
            <HistoryPage inForce={inForce} />
          </Route>
          {isAdmin && (
            <Route path="/rules/edit">
              <EditorPage inForce={inForce} />
            </Route>
          )}
          <Redirect to="/rules" replace />
        </Switch>
      )}
    </Loaded>
  );
}
