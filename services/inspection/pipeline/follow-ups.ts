import type { RaisedEvent } from '../../../platform/content/protocol.types';
import { linkOf } from '../judging/chains';
import { ActionState } from '../judging/judgement.types';
import type { InspectionRow } from '../log/inspection.entity';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';

export interface FollowUp {
  contentType: string;
  event: RaisedEvent;
}

/** The events that an inspection is for other entities, or again for its own. Only those on which a conditional would run. */
export function followUpsOf(row: InspectionRow, ruleset: CompiledRuleset): FollowUp[] {
  const { catalogue } = ruleset;
  const { screening, completes } = row.submission;
  const applied = row.actions.filter(({ state }) => state === ActionState.APPLIED);
  // The first inspection has told of the event, so a completion has news only if it has acted.
  const isNews = !screening && (!completes || applied.length > 0);
  const bySubject = Object.entries(isNews ? (catalogue.contentType(row.contentType).raises ?? {}) : {}).map(
    ([contentType, event]) => ({ contentType, event, entityId: row.context[contentType]?.id }),
  );
  const byActions = applied.map(({ targetType: contentType, targetId: entityId, action }) => ({
    contentType,
    entityId,
    event: catalogue.contentType(contentType).actions.find(({ name }) => name === action)?.raises,
  }));

  const cause = {
    inspectionId: row.id,
    chain: [...(row.submission.cause?.chain ?? []), row.steps.map((step) => linkOf(row.contentType, step))],
  };
  const followUps = new Map<string, FollowUp>();
  for (const { contentType, entityId, event } of [...bySubject, ...byActions]) {
    if (!entityId || !event || ruleset.planFor(contentType, event).outline.length === 0) continue;
    const idempotencyKey = `${row.id} ${contentType} ${event}`;
    followUps.set(idempotencyKey, {
      contentType,
      event: { forumId: row.forumId, entityId, event, idempotencyKey, cause },
    });
  }
  return [...followUps.values()];
}
