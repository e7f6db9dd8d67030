import { type EntityManager, MoreThan, MoreThanOrEqual } from 'typeorm';
import { InspectionRow } from '../log/inspection.entity';
import { DecisionRow } from '../log/log-indexes.entity';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';
import { GIVE_UP_AFTER_MS } from './next-attempt';

/** The conditionals of an incomplete inspection for which an answer would still be of use. */
export async function stillAwaited(
  manager: EntityManager,
  row: InspectionRow,
  ruleset: CompiledRuleset,
): Promise<string[]> {
  if (Date.now() - row.receivedAt.getTime() > GIVE_UP_AFTER_MS || (await wasDecided(manager, row))) return [];
  const overtaken = await criteriaRunSince(manager, row, ruleset);
  return row.incomplete.filter((name) => !overtaken.includes(name));
}

/** A person who has looked at the text since outranks whatever the answer would have led to. */
function wasDecided(
  manager: EntityManager,
  { forumId, contentType, entityId, revision, position }: InspectionRow,
): Promise<boolean> {
  return manager.existsBy(DecisionRow, {
    ...{ forumId, contentType, entityId },
    revision: MoreThanOrEqual(revision),
    position: MoreThan(position),
  });
}

/** A later event had newer facts, so this one must not turn back what that made of a criterion. */
async function criteriaRunSince(
  manager: EntityManager,
  row: InspectionRow,
  ruleset: CompiledRuleset,
): Promise<string[]> {
  const { forumId, contentType, entityId, position, incomplete } = row;
  const criteriaOn = (event: string) =>
    ruleset
      .planFor(contentType, event)
      .plan.conditionals.flatMap(({ name, criterion }) => (criterion ? name : []));
  if (!criteriaOn(row.event).some((name) => incomplete.includes(name))) return [];

  const later = await manager
    .createQueryBuilder(InspectionRow, 'row')
    .select('DISTINCT row.event', 'event')
    .where({ forumId, contentType, entityId, position: MoreThan(position) })
    .andWhere(`NOT row.submission ?| '{completes,screening}'`)
    .getRawMany<{ event: string }>();
  return later.flatMap(({ event }) => criteriaOn(event));
}
