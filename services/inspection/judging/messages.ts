import type { Submission } from '../../../platform/content/submission';
import type { Slot } from '../../../rules/plan';
import { type Action, type Conditional, type Rule, rulesIn } from '../../../rules/ruleset';
import { render, slotsIn } from '../../../rules/template';
import type { Readings } from '../assessments/readings';
import { WrittenText } from '../assessments/written-text';

/** Its rules that hold, each with the value that it compared. */
function holding({ root }: Conditional, readings: Readings): { rule: Rule; slot: Slot }[] {
  return rulesIn(root).flatMap((rule) => {
    const slot = rule.spec && { attribute: rule.spec, change: rule.change };
    const value = slot && readings.get(slot)?.value;
    return slot && value !== null && value !== undefined && rule.test(value) ? { rule, slot } : [];
  });
}

/** Records where rules on the text itself matched, as a word list does by itself. */
export function markMatches(conditional: Conditional, { content }: Submission, readings: Readings): void {
  for (const { rule, slot } of holding(conditional, readings)) {
    const { field } = slot.attribute;
    if (!field || !content || !rule.locate) continue;
    const found = rule.locate(content[field]).map((span) => ({ ...span, field }));
    readings.addMatches(slot, WrittenText.of(content).count(found).matches);
  }
}

/** The action with the placeholders of its messages filled in. */
export async function withMessages(
  action: Action,
  conditional: Conditional,
  readings: Readings,
): Promise<Action> {
  const templates = Object.entries(action.templates);
  if (templates.length === 0) return action;
  await Promise.all(
    templates.flatMap(([, template]) => slotsIn(template)).map((slot) => readings.load(slot)),
  );

  const textsOf = (slot: Slot) => readings.get(slot)?.matches?.map(({ text }) => text) ?? [];
  const sources = {
    valueOf: (slot: Slot) => readings.get(slot)?.value ?? null,
    matchesOf: (slot?: Slot) =>
      slot ? textsOf(slot) : holding(conditional, readings).flatMap((each) => textsOf(each.slot)),
  };
  const rendered = Object.fromEntries(templates.map(([name, template]) => [name, render(template, sources)]));
  const { distinctBy = '' } = action.spec;
  return {
    ...action,
    settings: { ...action.settings, ...rendered },
    distinction: distinctBy in rendered ? `${conditional.name} ${action.settings[distinctBy]}` : undefined,
  };
}
