import {
  findAttribute,
  findDeclared,
  isOverLong,
  parseAttribute,
  sampleForms,
  splitAttribute,
} from '../attribute-names';
import type { Rule } from '../ruleset';
import { type AttributeSpec, canMeasure } from '../vocabulary';
import { choices, quoted, suggest } from './diagnostics';
import type { Node } from './json';
import type { Scope } from './scope';

/** An attribute as a rule, a message or a weight names it. Undefined after an error. */
export function readAttribute(
  written: string,
  at: Node,
  scope: Scope,
): Pick<Rule, 'attribute' | 'spec' | 'change'> | undefined {
  const { diagnostics, vocabulary } = scope;
  const { name, change = false } = parseAttribute(written) ?? {};
  if (!name) {
    const message = 'An attribute is written "assessment:attribute", such as "core:wordfilterCount".';
    return diagnostics.error(at, 'INVALID_ATTRIBUTE', message);
  }
  const declared = findDeclared(vocabulary, name);
  if (!declared) {
    reportMissing(name, at, scope);
    return { attribute: name, spec: null, change };
  }
  const spec = findAttribute(vocabulary, name);
  if (!spec) {
    const shown = { ...declared, name: declared.standsInFor ?? declared.name };
    const message = `What stands in brackets does not fit ${shown.name}. Write it like ${choices(sampleForms(shown))}.`;
    return diagnostics.error(at, 'INVALID_ATTRIBUTE', message);
  }
  if (isOverLong(spec)) {
    const message = `${declared.name} looks back ${spec.longestWindow} at most. Shorten the window.`;
    return diagnostics.error(at, 'INVALID_ATTRIBUTE', message);
  }
  if (spec.unserved) {
    const fix = 'Change the rule, or "perspectiveSource" in "$settings".';
    diagnostics.warn(at, 'NO_EQUIVALENT', `${quoted(spec.name)} is always unknown. ${spec.unserved} ${fix}`);
  } else diagnostics.mention(at, spec.name);
  if (change) checkChange(spec, at, scope);
  return { attribute: spec.name, spec: isInReach(spec, at, scope) ? spec : null, change };
}

function checkChange(
  { name, type, about }: AttributeSpec,
  at: Node,
  { diagnostics, neverHasPrevious }: Scope,
): void {
  if (type !== 'NUMBER') {
    diagnostics.error(
      at,
      'INVALID_ATTRIBUTE',
      `Δ subtracts, and ${quoted(name)} is not a number. Remove the Δ.`,
    );
  } else if (neverHasPrevious) {
    const message =
      "Δ is always unknown on these events, which have no previous revision. Remove it, or use an edit's event.";
    diagnostics.warn(at, 'NO_PREVIOUS_REVISION', message);
  } else if (about) {
    const message = `Δ compares two revisions of the text, and ${quoted(name)} is the same for both, so this is always 0. Remove the Δ.`;
    diagnostics.warn(at, 'NO_CHANGE', message);
  }
}

function isInReach(spec: AttributeSpec, at: Node, { contentType, diagnostics }: Scope): boolean {
  if (!contentType || canMeasure(contentType, spec)) return true;
  const lack = spec.about ? `${spec.about} in its context` : 'text';
  diagnostics.warn(
    at,
    'NO_SUCH_CONTEXT',
    `A ${contentType.name} has no ${lack}, so ${quoted(spec.name)} is always unknown. Remove it, or move the conditional.`,
  );
  return false;
}

function reportMissing(name: string, at: Node, { vocabulary, diagnostics, onMissing }: Scope): void {
  const known = vocabulary.attributes.map((attribute) => attribute.standsInFor ?? attribute.name);
  const [assessment, own] = splitAttribute(name);
  const siblings = known.filter((attribute) => attribute.startsWith(`${assessment}:`));
  onMissing?.(assessment);

  if (assessment === 'words') {
    const define = `Define ${quoted(own)} under "lists" in "$settings".`;
    const fix = siblings.length > 0 ? suggest(name, siblings, define) : define;
    diagnostics.warn(
      at,
      'UNKNOWN_LIST',
      `There is no list for ${quoted(name)}, so it is always unknown. ${fix}`,
    );
  } else if (siblings.length > 0) {
    const fix = suggest(name, known, `Use ${choices(siblings)}.`);
    diagnostics.warn(
      at,
      'UNKNOWN_ATTRIBUTE',
      `There is no attribute ${quoted(name)}, so it is always unknown. ${fix}`,
    );
  } else {
    const fix = suggest(
      name,
      known,
      `Use ${choices([...new Set(known.map((attribute) => splitAttribute(attribute)[0]))])}.`,
    );
    diagnostics.warn(
      at,
      'UNKNOWN_ASSESSMENT',
      `There is no assessment ${quoted(assessment)}, so ${quoted(name)} is always unknown. ${fix}`,
    );
  }
}
