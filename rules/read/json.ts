import { createScanner, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { storableText } from '../../text/storable';
import { type Diagnostics, quoted, suggest } from './diagnostics';
import { RULESET_LIMITS } from './limits';

export type { Node };

const SYNTAX_FIXES: Record<string, string> = {
  InvalidSymbol: 'This is not JSON. Put names and text in straight double quotes (").',
  InvalidNumberFormat: 'This number is malformed. Write it like 3 or 0.75.',
  PropertyNameExpected: 'A name in double quotes is expected here.',
  ValueExpected: 'A value is missing here. Add one, or remove the stray comma or colon.',
  ColonExpected: 'A colon is missing. Add ":" after the name.',
  CommaExpected: 'A comma is missing. Add "," before this, or close the bracket before it.',
  CloseBraceExpected: 'An object is not closed. Add "}".',
  CloseBracketExpected: 'A list is not closed. Add "]".',
  EndOfFileExpected: 'There is text after the ruleset has ended. Remove it, or the extra closing bracket.',
  UnexpectedEndOfComment: 'This comment is not closed. Add "*/".',
  UnexpectedEndOfString: 'This text is not closed. Add the closing double quote on the same line.',
  UnexpectedEndOfNumber: 'This number is cut short. Write it like 3 or 0.75.',
  InvalidUnicode: 'A \\u escape needs four hexadecimal digits.',
  InvalidEscapeCharacter: 'This text holds an unknown escape. Write a backslash as two: \\\\.',
  InvalidCharacter: 'This text holds a raw tab or control character. Write it as an escape, such as \\t.',
};

/** JSON with comments and trailing commas. Undefined if it is too broken to say more about. */
export function parseJson(source: string, diagnostics: Diagnostics): Node | undefined {
  const excess = firstExcess(source);
  if (excess) return diagnostics.error(excess, excess.code, excess.message);
  const errors: ParseError[] = [];
  const root = parseTree(source, errors, { allowTrailingComma: true });

  // One slip confuses the parser for the rest of its line.
  const restOfLine = /[^\r\n]*/y;
  let quietUntil = -1;
  for (const error of errors) {
    const kind = printParseErrorCode(error.error);
    if (error.offset <= quietUntil) continue;
    diagnostics.error(error, 'INVALID_JSON', SYNTAX_FIXES[kind] ?? 'This is not JSON.');
    restOfLine.lastIndex = error.offset;
    if (kind !== 'CommaExpected') quietUntil = error.offset + (restOfLine.exec(source)?.[0].length ?? 0);
  }
  const shapeIsIntact = errors.every(({ error }) => printParseErrorCode(error) === 'CommaExpected');
  return shapeIsIntact ? root : undefined;
}

/** The parser recurses and builds a tree, so the text is measured without it. */
function firstExcess(source: string) {
  const { rulesetNesting, rulesetBrackets, rulesetValues } = RULESET_LIMITS;
  const scanner = createScanner(source, true);
  const here = (code: string, message: string) => ({ offset: scanner.getTokenOffset(), code, message });
  let [depth, brackets, values] = [0, 0, 0];
  for (scanner.scan(); scanner.getTokenOffset() < source.length; scanner.scan()) {
    const first = source.charAt(scanner.getTokenOffset());
    if (']}'.includes(first)) depth = Math.max(0, depth - 1);
    else if ('[{'.includes(first)) {
      if (++depth > rulesetNesting)
        return here('TOO_DEEP', `Brackets nest more than ${rulesetNesting} deep. Flatten the groups.`);
      if (++brackets > rulesetBrackets)
        return here(
          'TOO_LARGE',
          `There are too many lists and objects; the limit is ${rulesetBrackets}. Remove some.`,
        );
    } else if (!',:'.includes(first) && ++values > rulesetValues)
      return here(
        'TOO_LARGE',
        `There are too many names and values; the limit is ${rulesetValues}. Remove some.`,
      );
  }
  return undefined;
}

export function itemsOf(node: Node | undefined): Node[] | undefined {
  return node?.type === 'array' ? (node.children ?? []) : undefined;
}

export function textOf(node: Node | undefined): string | undefined {
  return node?.type === 'string' ? storableText(node.value as string) : undefined;
}

/** A string, number or boolean as text: `3` and `"3"` mean the same. */
export function scalarOf(node: Node | undefined): string | undefined {
  return node?.type === 'number' || node?.type === 'boolean' ? String(node.value) : textOf(node);
}

/** Where a property's name stands, given its value. */
export function nameOf(value: Node): Node {
  return value.parent ?? value;
}

/** An object's values by name. With `known`, warns of any other name. */
export function propertiesOf(
  node: Node,
  diagnostics: Diagnostics,
  known?: readonly string[],
): Map<string, Node> {
  const properties = new Map<string, Node>();
  for (const property of node.children ?? []) {
    const [key, value] = property.children ?? [];
    const name = textOf(key);
    if (name === undefined || !value) continue;
    if (properties.has(name)) {
      const message = `${quoted(name)} appears twice, and only this last one counts. Merge the two.`;
      diagnostics.warn(property, 'DUPLICATE_PROPERTY', message);
    }
    if (known && !known.includes(name)) {
      const message = `${quoted(name)} means nothing here and is ignored. ${suggest(name, known)}`;
      diagnostics.warn(property, 'UNKNOWN_PROPERTY', message);
    }
    properties.set(name, value);
  }
  return properties;
}
