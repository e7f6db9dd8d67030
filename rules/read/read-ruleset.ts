import type { Conditional, Ruleset } from '../ruleset';
import { findContentType, type Vocabulary } from '../vocabulary';
import { type Diagnostic, Diagnostics, quoted, suggest } from './diagnostics';
import { itemsOf, nameOf, type Node, parseJson, propertiesOf } from './json';
import { readConditional } from './read-conditional';
import { readSettings } from './read-settings';

const RESERVED = ['$settings', '$schema'];

export interface Reading {
  /** Null if any diagnostic is an error. */
  ruleset: Ruleset | null;
  diagnostics: Diagnostic[];
}

export function readRuleset(source: string, vocabulary: Vocabulary): Reading {
  const text = source.replace(/^\uFEFF/, '');
  const diagnostics = new Diagnostics(text);
  const root = parseJson(text, diagnostics);
  const ruleset = root && readDocument(root, vocabulary, diagnostics);
  return {
    ruleset: ruleset && !diagnostics.hasErrors ? ruleset : null,
    diagnostics: diagnostics.inSourceOrder(),
  };
}

function readDocument(root: Node, vocabulary: Vocabulary, diagnostics: Diagnostics): Ruleset | undefined {
  if (root.type !== 'object') {
    const message = 'A ruleset is an object from content type to conditionals. Write { "post": [ … ] }.';
    return diagnostics.error(root, 'INVALID_DOCUMENT', message);
  }
  const properties = propertiesOf(root, diagnostics);
  return {
    settings: readSettings(properties.get('$settings'), diagnostics),
    conditionals: [...properties]
      .filter(([name]) => !RESERVED.includes(name))
      .flatMap(([name, node]) => readContentType(name, node, vocabulary, diagnostics)),
  };
}

function readContentType(
  name: string,
  node: Node,
  vocabulary: Vocabulary,
  diagnostics: Diagnostics,
): Conditional[] {
  const contentType = findContentType(vocabulary, name);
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
    const message = `A ${name} has no events, so these conditionals never run. Move them under "post".`;
    diagnostics.warn(nameOf(node), 'NO_EVENTS', message);
  }

  const names = new Set<string>();
  return (items ?? []).flatMap((item, index) => {
    const conditional = readConditional(item, `${name} #${index + 1}`, {
      vocabulary,
      diagnostics,
      contentType,
    });
    if (!conditional) return [];
    if (names.has(conditional.name)) {
      const message = `Another conditional is named ${quoted(conditional.name)}. Rename one, so that the log can tell them apart.`;
      diagnostics.warn(item, 'DUPLICATE_NAME', message);
    }
    names.add(conditional.name);
    return [conditional];
  });
}
