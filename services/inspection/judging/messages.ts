import type { Match } from '../../../platform/content/assessment';
import type { Submission } from '../../../platform/content/submission';
import { readArguments } from '../../../rules/attribute-names';
import type { Slot } from '../../../rules/plan';
import { type Action, type Conditional, type Rule, rulesIn } from '../../../rules/ruleset';
import { render, slotsIn } from '../../../rules/template';
import { distinctionOf, type Verdict } from '../../../rules/vocabulary';
import type { Readings } from '../assessments/readings';
import { WrittenText } from '../assessments/written-text';

/** Those that hold, each with the value that it compared. */
function holding(rules: readonly Rule[], readings: Readings): { rule: Rule; slot: Slot }[] {
  return rules.flatMap((rule) => {
    const slot = rule.spec && { attribute: rule.spec, change: rule.change };
    const value = slot && readings.get(slot)?.value;
    return slot && value !== null && value !== undefined && rule.test(value) ? { rule, slot } : [];
  });
}

/** Records where rules on the text itself matched, as a word list does by itself. */
export function markMatches(conditional: Conditional, { content }: Submission, readings: Readings): void {
  const onText = rulesIn(conditional.root).filter(({ spec }) => spec?.field);
  for (const { rule, slot } of holding(onText, readings)) {
    const { field, name, parameters } = slot.attribute;
    if (!field || !content || !rule.locate) continue;
    const text = WrittenText.of(content);
    const visible = () => text.visible(readArguments(name, parameters) ?? {});
    const found =
      field === 'visible'
        ? rule.locate(visible().text).map((span) => visible().sourceSpan(span))
        : rule.locate(content[field]).map((span) => ({ ...span, field }));
    readings.addMatches(slot, text.count(found).matches);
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

  const matchesIn = (slot: Slot) => readings.get(slot)?.matches ?? [];
  const sources = {
    valueOf: (slot: Slot) => readings.get(slot)?.value ?? null,
    matchesOf: (slot?: Slot) =>
      (slot
        ? matchesIn(slot)
        : holding(rulesIn(conditional.root), readings).flatMap((each) =>
            culprits(each.rule, matchesIn(each.slot)),
          )
      ).map(({ text }) => text),
  };
  const rendered = Object.fromEntries(templates.map(([name, template]) => [name, render(template, sources)]));
  const { distinctBy = '' } = action.spec;
  return {
    ...action,
    settings: { ...action.settings, ...rendered },
    distinction:
      distinctBy in rendered
        ? `${conditional.name} ${distinctionOf(action.spec, action.settings)}`
        : undefined,
  };
}

/** Of a list such as the domains, the entries that would each make the rule hold. If it takes several, all. */
function culprits(rule: Rule, matches: readonly Match[]): readonly Match[] {
  const guilty = matches.filter(({ entry }) => entry === undefined || rule.test([entry]));
  return guilty.length > 0 ? guilty : matches;
}

/** A refusal always comes with something to show. */
export function messagesFor(verdict: Verdict, given: string[]): string[] {
  return verdict === 'BLOCK' && given.length === 0
    ? ["This goes against the forum's rules, and cannot be posted."]
    : given;
}
