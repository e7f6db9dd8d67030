import { Decision } from '../../../platform/content/decision';
import type { Conditional } from '../../../rules/ruleset';
import type { Backtest } from './backtest.entity';
import {
  type BacktestAgreement,
  BacktestChange,
  type BacktestCounts,
  BacktestTreatment,
} from './backtest.types';
import { type Range, type Rejudged, strengthOf } from './rejudge';

export const COUNTED: Record<BacktestChange, keyof BacktestCounts> = {
  NEWLY_CAUGHT: 'newlyCaught',
  NEWLY_ALLOWED: 'newlyAllowed',
  STRICTER: 'stricter',
  MILDER: 'milder',
  UNCERTAIN: 'uncertain',
};
/** A plugin could give a reason of its own for every event. */
const MOST_GAPS = 200;

/** Undefined if the two are certain to agree. */
function changeBetween(before: Range, after: Range): BacktestChange | undefined {
  if (strengthOf(after.least) > strengthOf(before.most))
    return before.most === BacktestTreatment.ALLOW ? BacktestChange.NEWLY_CAUGHT : BacktestChange.STRICTER;
  if (strengthOf(after.most) < strengthOf(before.least))
    return after.most === BacktestTreatment.ALLOW ? BacktestChange.NEWLY_ALLOWED : BacktestChange.MILDER;
  return before.least === before.most && after.least === after.most ? undefined : BacktestChange.UNCERTAIN;
}

function compare(agreement: BacktestAgreement, { least, most }: Range, decision: Decision): void {
  const approved = decision === Decision.APPROVE;
  if (least !== BacktestTreatment.ALLOW) agreement[approved ? 'approvedButCaught' : 'rejectedAndCaught']++;
  else if (most === BacktestTreatment.ALLOW)
    agreement[approved ? 'approvedAndAllowed' : 'rejectedButAllowed']++;
}

/** Adds one event to a backtest's figures. Returns how the draft differs on it, if it does. */
export function tally(
  job: Backtest,
  before: Range,
  after: Rejudged,
  decision: Decision | null,
): BacktestChange | undefined {
  job.counts.judged++;
  if (decision) {
    compare(job.agreement, after, decision);
    compare(job.baselineAgreement, before, decision);
  }

  for (const own of job.conditionals) {
    const isOwn = ({ name }: Conditional) => name === own.name;
    if (after.unknown.some(isOwn)) own.unknown++;
    if (!after.matching.some(isOwn)) continue;
    own.hits++;
    if (decision) own[decision === Decision.APPROVE ? 'approved' : 'rejected']++;
  }

  for (const gap of after.gaps) {
    const known = job.gaps.find(
      ({ attribute, reason }) => attribute === gap.attribute && reason === gap.reason,
    );
    if (known) known.count++;
    else if (job.gaps.length < MOST_GAPS) job.gaps.push({ ...gap, count: 1 });
  }

  return changeBetween(before, after);
}
