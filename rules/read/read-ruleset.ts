import { withLists } from '../attribute-names';
import { withPerspectiveFrom } from '../perspective-source';
import type { Conditional, Ruleset } from '../ruleset';
import { findContentType, type Vocabulary } from '../vocabulary';
import { isWithinLimits } from './check-size';
import { Diagnostics, quoted, suggest } from './diagnostics';
import { itemsOf, nameOf, type Node, parseJson, propertiesOf } from './json';
import { readConditional, UNKNOWN_ROOT } from './read-conditional';
import { readSettings } from './read-settings';
import type { Scope } from './scope';

const RESERVED = ['$settings', '$schema'];

export interface Reading {
  /** Null if the document is past reading. A conditional with errors is in it, as skipped. */
  ruleset: Ruleset | null;
  diagnostics: Diagnostics;
}

/** `formerNames` are the assessments and actions that plugins have given this forum before. */
export function readRuleset(
  source: string,
  vocabulary: Vocabulary,
  formerNames: readonly string[] = [],
): Reading {
  const text = source.replace(/^\uFEFF/, '');
  const diagnostics = new Diagnostics(text);
  const root = parseJson(text, diagnostics);
  if (root?.type !== 'object') {
    const message = 'A ruleset is an object from content type to conditionals. Write { "post": [ … ] }.';
    if (root) diagnostics.error(root, 'INVALID_DOCUMENT', message);
    return { ruleset: null, diagnostics };
  }
  const properties = propertiesOf(root, diagnostics);
  if (!isWithinLimits(root, diagnostics)) return { ruleset: null, diagnostics };
  const settings = readSettings(properties.get('$settings'), vocabulary, diagnostics);
  const own = withPerspectiveFrom(
    settings.perspectiveSource,
    withLists(vocabulary, [...settings.lists.keys()]),
  );
  const conditionals = [...properties]
    .filter(([name]) => !RESERVED.includes(name))
    .flatMap(([name, node]) =>
      readContentType(
        name,
        node,
        { vocabulary: own, diagnostics, contentType: findContentType(own, name) },
        formerNames,
      ),
    );
  return { ruleset: { settings, vocabulary: own, conditionals }, diagnostics };
}

function readContentType(
  name: string,
  node: Node,
  scope: Scope,
  formerNames: readonly string[],
): Conditional[] {
  const { vocabulary, diagnostics, contentType } = scope;
  const items = itemsOf(node);
  if (!contentType) {
    const known = [...vocabulary.contentTypes.map((spec) => spec.name), '$settings'];
    const message = `There is no content type ${quoted(name)}, so this part is ignored. ${suggest(name, known)}`;
    diagnostics.warn(nameOf(node), 'UNKNOWN_CONTENT_TYPE', message);
  } else if (!items) {
    diagnostics.error(
      node,
      'INVALID_CONDITIONAL',
      `${quoted(name)} holds a list of conditionals. Put [ ] around it.`,
    );
  } else if (contentType.events.length === 0 && items.length > 0) {
    diagnostics.warn(
      nameOf(node),
      'NO_EVENTS',
      `A ${name} has no events, so these conditionals never run. Move them under "post".`,
    );
  }

  const names = new Set<string>();
  const keys = new Set<string>();
  return (items ?? []).flatMap((item, index) => {
    const conditional = readOrSkip(item, `${name} #${index + 1}`, scope, formerNames);
    if (!conditional) return [];
    const { criterion } = conditional;
    if (names.has(conditional.name)) {
      const message = `Another conditional is named ${quoted(conditional.name)}. Rename one, so that the log can tell them apart.`;
      diagnostics.warn(item, 'DUPLICATE_NAME', message);
    } else if (criterion && keys.has(criterion.key)) {
      const message =
        'Another criterion without a name has the same actions. Name them, or reordering them will swap who holds which.';
      diagnostics.warn(item, 'DUPLICATE_NAME', message);
    }
    names.add(conditional.name);
    while (criterion && keys.has(criterion.key)) criterion.key += "'";
    if (criterion) keys.add(criterion.key);
    return conditional;
  });
}

/**
 * A name that was never there makes only its own rule unknown. But half of a conditional whose plugin
 * has gone is not what its author meant, and half of a criterion would be remembered as all of it.
 */
function readOrSkip(
  node: Node,
  place: string,
  scope: Scope,
  formerNames: readonly string[],
): Conditional | undefined {
  const missing: string[] = [];
  const [conditional, found] = scope.diagnostics.during(() =>
    readConditional(node, place, { ...scope, onMissing: (name) => missing.push(name) }),
  );
  const error = found.find(({ severity }) => severity === 'ERROR');
  const gone = missing.find((name) => formerNames.includes(name));
  const lacking = gone ?? (conditional?.criterion && missing[0]);
  if (!conditional || (!error && lacking === undefined)) return conditional;

  const skipped =
    error?.message ??
    (gone
      ? `The plugin that provided ${quoted(gone)} is missing.`
      : `It needs ${quoted(lacking ?? '')} to provide all that it names.`);
  if (!error)
    scope.diagnostics.warn(node, 'CONDITIONAL_SKIPPED', `${quoted(conditional.name)} is skipped. ${skipped}`);
  return { ...conditional, root: UNKNOWN_ROOT, examples: [], skipped };
}
