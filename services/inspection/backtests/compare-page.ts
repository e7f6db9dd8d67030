import { type EntityManager, In } from 'typeorm';
import { Decision } from '../../../platform/content/decision';
import { eventSpec } from '../../../rules/events';
import type { Catalogue } from '../catalogue/catalogue';
import { withCompletions } from '../completing/with-completions';
import { ActionState } from '../judging/judgement.types';
import type { InspectionRow } from '../log/inspection.entity';
import { DecisionRow } from '../log/log-indexes.entity';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';
import { type Backtest, BacktestFinding } from './backtest.entity';
import { BacktestTreatment } from './backtest.types';
import { asRecorded, rejudge } from './rejudge';
import { COUNTED, tally } from './tally';

/** Judges a page of the log by the draft, adds it to the backtest's figures, and gives the posts that newly differ. */
export async function comparePage(
  manager: EntityManager,
  job: Backtest,
  rows: readonly InspectionRow[],
  draft: CompiledRuleset,
  baseline: CompiledRuleset | null,
): Promise<BacktestFinding[]> {
  const { id: backtestId, forumId, contentType } = job;
  const { catalogue } = draft;
  const entityIds = In(rows.map(({ entityId }) => entityId));
  const known = await manager.findBy(BacktestFinding, { backtestId, entityId: entityIds });
  const decisions = await manager.findBy(DecisionRow, { forumId, contentType, entityId: entityIds });

  const events = await withCompletions(
    manager,
    rows.filter(({ submission }) => submission.repeats === null && !submission.completes),
  );
  const judged = await Promise.all(
    events.map(async (row) => {
      const before = baseline ? await rejudge(row, baseline) : asRecorded(row, catalogue);
      return { row, before, after: await rejudge(row, draft) };
    }),
  );

  const findings: BacktestFinding[] = [];
  for (const { row, before, after } of judged) {
    if (!after.ran && [before, after].every(({ most }) => most === BacktestTreatment.ALLOW)) continue;
    const { id: inspectionId, position, entityId } = row;
    const decision = decisionOn(row, decisions, catalogue);
    const change = tally(job, before, after, decision);
    const isKnown = [...known, ...findings].some(
      (each) => each.entityId === entityId && each.change === change,
    );
    if (!change || isKnown) continue;

    job.counts[COUNTED[change]]++;
    const conditionals = after.matching.filter(({ mode }) => mode === 'live').map(({ name }) => name);
    const treatments = { before: before.least, after: after.least };
    findings.push({
      backtestId,
      position,
      inspectionId,
      entityId,
      change,
      conditionals,
      decision,
      ...treatments,
    });
  }
  return findings;
}

/** Only for an event that brought a text, so that each decision counts once. */
function decisionOn(
  row: InspectionRow,
  decisions: readonly DecisionRow[],
  catalogue: Catalogue,
): Decision | null {
  if (!eventSpec(catalogue.contentType(row.contentType), row.event).byDefault) return null;
  const states = row.actions
    .filter(({ targetType }) => targetType === row.contentType)
    .map(({ state }) => state);
  const wasUndone = states.includes(ActionState.UNDONE) && !states.includes(ActionState.APPLIED);
  const taken = decisions.find(
    ({ entityId, revision }) => entityId === row.entityId && revision === row.revision,
  );
  return taken?.decision ?? (wasUndone ? Decision.APPROVE : null);
}
