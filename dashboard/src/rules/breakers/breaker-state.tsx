import { Badge } from '@mantine/core';
import { formatMoment, formatNumber } from '../../components/format';
import { percent } from '../percent';
import type { Breaker } from './use-breakers';

export function breakerWords(breaker: Breaker | undefined): string {
  if (!breaker)
    return 'None. A breaker guards only a live conditional that removes, refuses, suspends or bans, and can be turned off.';
  const { state, share, minimum, trippedAt, watchesUntil } = breaker;
  if (trippedAt)
    return `Tripped on ${formatMoment(trippedAt)}. It holds for review until an admin resets it or changes the conditional.`;
  if (state === 'RESTING') return 'Resting. It watches again when the conditional changes.';
  const until = watchesUntil ? ` until ${formatMoment(watchesUntil)}` : '';
  return `Watching${until}. It can trip once the conditional hits ${percent(share)} of the last ${formatNumber(minimum)} events.`;
}

export function BreakerBadge({ breaker }: { breaker: Breaker | undefined }) {
  if (!breaker) return null;
  const isTripped = breaker.state === 'TRIPPED';
  return (
    <Badge
      color={isTripped ? 'red' : 'gray'}
      variant={isTripped ? 'filled' : 'light'}
      title={breakerWords(breaker)}
    >
      Breaker {breaker.state.toLowerCase()}
    </Badge>
  );
}
