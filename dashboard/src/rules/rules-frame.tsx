import { Button } from '@mantine/core';
import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useIsAdmin } from '../api/viewer';
import { Page } from '../components/page';
import { PageTabs } from '../components/page-tabs';
import { useKeptDraft } from './draft/use-draft';
import { Published } from './history/version-line';
import type { Ruleset } from './operations';

const TABS = [
  { href: '/rules', label: 'Overview' },
  { href: '/rules/history', label: 'History' },
];

/** What the overview and the history share. */
export function RulesFrame({ inForce, children }: { inForce: Ruleset; children: ReactNode }) {
  const isAdmin = useIsAdmin();
  const { source = inForce.source } = useKeptDraft().value ?? {};
  return (
    <Page
      title="Rules"
      description={
        <>
          Version {inForce.version} is in force · <Published version={inForce} />
        </>
      }
      actions={
        isAdmin && (
          <Button component={Link} href="/rules/edit" leftSection={<Pencil size={15} />}>
            {source === inForce.source ? 'Edit the rules' : 'Continue your draft'}
          </Button>
        )
      }
    >
      <PageTabs label="Rules" tabs={TABS} />
      {children}
    </Page>
  );
}
