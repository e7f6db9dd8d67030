import { ActionIcon, Group, Menu, Text } from '@mantine/core';
import { Ellipsis, Pencil, ScrollText, Undo2 } from 'lucide-react';
import { Suspense } from 'react';
import { Link } from 'wouter';
import { useIsAdmin } from '../../api/viewer';
import { count } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { showUndo } from '../../undo/undo-target';
import { BreakerBadge } from '../breakers/breaker-state';
import type { Breaker } from '../breakers/use-breakers';
import { ConditionalSummary, ModeBadge } from '../conditional-summary';
import type { Problem } from '../editor/problem';
import { ProblemLine } from '../editor/problem-line';
import type { Conditional } from '../language/parts';
import { conditionalPath, editPath, hitsPath } from '../paths';
import { percent } from '../percent';
import { SmallChart } from './lazy-charts';
import classes from './overview.module.css';
import type { Statistics } from './use-statistics';

/** From here on, a conditional is wrong often enough to deserve a look. */
const WORRYING_SHARE = 0.2;

export function Overturned({ share }: { share: number | null }) {
  if (share === null) return null;
  const isWorrying = share >= WORRYING_SHARE;
  return (
    <Text
      span
      inherit
      c={isWorrying ? 'var(--mantine-color-orange-text)' : undefined}
      fw={isWorrying ? 600 : undefined}
    >
      {percent(share)} overturned
    </Text>
  );
}

interface Props {
  name: string;
  /** Absent for one of Beadle's own. */
  conditional?: Conditional;
  statistics?: Statistics;
  breaker?: Breaker;
  warning?: Problem;
}

export function ConditionalRow({ name, conditional, statistics, breaker, warning }: Props) {
  const isAdmin = useIsAdmin();
  return (
    <li className={classes.row} aria-label={name}>
      <div className={classes.about}>
        <Group gap={6} mb={2}>
          <Link href={conditionalPath(name)} className={classes.name}>
            <Inline>{name}</Inline>
          </Link>
          {conditional && <ModeBadge mode={conditional.mode} />}
          <BreakerBadge breaker={breaker} />
        </Group>
        {conditional && <ConditionalSummary conditional={conditional} lineClamp={3} />}
        {warning && <ProblemLine problem={warning} />}
      </div>
      <div className={classes.chart}>
        {!!statistics?.hits && (
          <Suspense>
            <SmallChart hits={statistics.intervals.map(({ hits }) => hits)} />
          </Suspense>
        )}
      </div>
      {statistics && (
        <div className={classes.figures}>
          {statistics.hits > 0 ? (
            <Link href={hitsPath(name)}>{count(statistics.hits, 'hit')}</Link>
          ) : (
            'No hits'
          )}
          <Text size="xs">
            <Overturned share={statistics.overturnedShare} />
          </Text>
        </div>
      )}
      <Menu position="bottom-end">
        <Menu.Target>
          <ActionIcon variant="subtle" color="gray" className={classes.menu} aria-label={`More for ${name}`}>
            <Ellipsis size={16} />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item component={Link} href={hitsPath(name)} leftSection={<ScrollText size={14} />}>
            See its hits in the log
          </Menu.Item>
          {isAdmin && conditional && (
            <Menu.Item component={Link} href={editPath(name)} leftSection={<Pencil size={14} />}>
              Edit it
            </Menu.Item>
          )}
          {isAdmin && (
            <Menu.Item
              leftSection={<Undo2 size={14} />}
              onClick={() => showUndo({ conditional: name, changedAt: breaker?.changedAt })}
            >
              Undo what it did…
            </Menu.Item>
          )}
        </Menu.Dropdown>
      </Menu>
    </li>
  );
}
