import { Button, Group } from '@mantine/core';
import { ZapOff } from 'lucide-react';
import { Link } from 'wouter';
import { formatNumber } from '../components/format';
import { Inline } from '../components/forum-text';
import { RelativeTime } from '../components/relative-time';
import { UndoButton } from '../undo/undo-button';
import { ResetButton } from './breakers/reset-button';
import { type Breaker, useBreakers } from './breakers/use-breakers';
import { conditionalPath, editPath, heldPath } from './paths';
import { percent } from './percent';
import classes from './breakers/banner.module.css';

function Tripped({
  breaker: { conditional, trippedAt, trippedShare, minimum, changedAt },
}: {
  breaker: Breaker;
}) {
  return (
    <section className={classes.tripped} aria-label={`Tripped breaker: ${conditional}`}>
      <ZapOff size={18} />
      <p>
        <b>
          “
          <Link href={conditionalPath(conditional)}>
            <Inline>{conditional}</Inline>
          </Link>
          ” tripped its breaker
        </b>{' '}
        {trippedAt && <RelativeTime at={trippedAt} />}. It hit {percent(trippedShare ?? 0)} of{' '}
        {formatNumber(minimum)} events, so it now holds for review instead of removing or banning.
      </p>
      <Group gap={6}>
        <Button component={Link} href={heldPath(conditional)} variant="default" size="xs">
          Review what it held
        </Button>
        <UndoButton conditional={conditional} changedAt={changedAt} />
        <Button component={Link} href={editPath(conditional)} variant="default" size="xs">
          Edit it
        </Button>
        <ResetButton conditional={conditional} />
      </Group>
    </section>
  );
}

/** On every page of an admin, for as long as a breaker is tripped. */
export function BreakerBanner() {
  return (
    <div aria-live="assertive" className={classes.banner}>
      {useBreakers()
        .filter(({ state }) => state === 'TRIPPED')
        .map((breaker) => (
          <Tripped key={breaker.conditional} breaker={breaker} />
        ))}
    </div>
  );
}
