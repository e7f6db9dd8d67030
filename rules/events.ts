import { readArguments } from './attribute-names';
import { type Conditional, rulesIn } from './ruleset';
import type { AttributeSpec, ContentTypeSpec, EventSpec } from './vocabulary';

/** The event on which every criterion runs. */
export const RECALCULATE = 'recalculate';

/** A forum's own event may bring any fact with it. */
export function eventSpec({ events }: ContentTypeSpec, name: string): EventSpec {
  return (
    events.find((event) => event.name === name) ?? {
      name,
      description: '',
      byDefault: true,
      adjusts: 'facts',
    }
  );
}

export function runsOn(conditional: Conditional, event: EventSpec): boolean {
  if (conditional.mode === 'off' || event.inert) return false;
  if (conditional.events)
    return conditional.events.includes(event.name) || (!!conditional.criterion && event.name === RECALCULATE);
  if (!conditional.criterion) return event.byDefault;
  if (event.adjusts === 'all') return true;
  return rulesIn(conditional.root).some(
    ({ spec }) => spec && (event.adjusts === 'facts' ? !spec.universal : isChangedBy(spec, event.name)),
  );
}

function isChangedBy({ name, parameters, changedBy }: AttributeSpec, event: string): boolean {
  return (
    changedBy === 'any' || !!changedBy?.includes(event) || readArguments(name, parameters)?.event === event
  );
}
