import { Button } from '@mantine/core';
import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useIsAdmin } from '../api/viewer';
import { Page } from '../components/page';
import { useKeptDraft } from './draft/use-draft';
import { Published } from './history/version-line';
import type { Ruleset } from './operations';
import classes from './rules.module.css';

const PAGES = { '/rules': 'Overview', '/rules/history': 'History' };

/** What the overview and the history share. */
export function RulesFrame({ inForce, children }: { inForce: Ruleset; children: ReactNode }) {
  const [path] = useLocation();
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
      <nav aria-label="Rules" className={classes.tabs}>
        {Object.entries(PAGES).map(([href, label]) => (
          <Link key={href} href={href} aria-current={href === path ? 'page' : undefined}>
            {label}
          </Link>
        ))}
      </nav>
      {children}
    </Page>
  );
}
