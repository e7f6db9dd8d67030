import {
  type DocumentNode,
  type FragmentDefinitionNode,
  Kind,
  Lexer,
  parse,
  type SelectionSetNode,
  Source,
  TokenKind,
} from 'graphql';
import { ApiError } from '../../platform/errors';
import { LIMITS, overLimit } from '../../platform/limits';

/** graphql-js reads the text from its start for each place that an error names. */
const LONGEST_WITH_LOCATIONS = 5000;

const OPENING = new Set([TokenKind.BRACE_L, TokenKind.BRACKET_L]);
const CLOSING = new Set([TokenKind.BRACE_R, TokenKind.BRACKET_R]);
const USE_VARIABLES = 'Pass data as variables.';

/**
 * Parses a query, unless it is too large to be validated quickly. Validation compares all fields
 * of one name in pairs, so this must come first. Its own work ends at the limits, whatever the fragments multiply to.
 */
export function parseWithinLimits(query: string): DocumentNode {
  if (query.length > LIMITS.queryLength)
    throw overLimit('queryLength', `The query has ${query.length} characters`, USE_VARIABLES);
  checkTokens(query);
  const document = parse(query, { noLocation: query.length > LONGEST_WITH_LOCATIONS });
  checkSelections(document);
  return document;
}

/** The parser recurses, so nesting is measured without it. */
function checkTokens(query: string): void {
  const lexer = new Lexer(new Source(query));
  for (let tokens = 1, nesting = 0; lexer.advance().kind !== TokenKind.EOF; tokens++) {
    if (tokens > LIMITS.queryTokens)
      throw overLimit('queryTokens', 'The query has too many tokens', USE_VARIABLES);
    if (CLOSING.has(lexer.token.kind)) nesting--;
    if (OPENING.has(lexer.token.kind) && ++nesting > LIMITS.nesting)
      throw overLimit('nesting', "The query's brackets nest too deep");
  }
}

/** A place in the answer, and how many of the query's fields are merged into it. */
interface Place {
  repeats: number;
  below: Map<string, Place>;
}

const newPlace = (): Place => ({ repeats: 0, below: new Map() });

function checkSelections({ definitions }: DocumentNode): void {
  const fragments = definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION);
  if (fragments.length > LIMITS.fragments)
    throw overLimit('fragments', `The query has ${fragments.length} fragments`);
  const byName = new Map(fragments.map((fragment) => [fragment.name.value, fragment]));
  const unreached = new Set(fragments);
  const entered = new Set<FragmentDefinitionNode>();
  let fields = 0;
  let aliases = 0;

  function walk({ selections }: SelectionSetNode, place: Place, depth: number): void {
    if (depth > LIMITS.queryDepth) throw overLimit('queryDepth', "The query's fields nest too deep");
    for (const selection of selections) {
      if (++fields > LIMITS.queryFields)
        throw overLimit('queryFields', 'With its fragments written out, the query has too many fields');
      if (selection.kind === Kind.INLINE_FRAGMENT) walk(selection.selectionSet, place, depth);
      else if (selection.kind === Kind.FRAGMENT_SPREAD)
        spread(byName.get(selection.name.value), place, depth);
      else {
        if (selection.alias && ++aliases > LIMITS.aliases)
          throw overLimit('aliases', 'The query has too many aliases');
        const name = (selection.alias ?? selection.name).value;
        const own = place.below.get(name) ?? newPlace();
        place.below.set(name, own);
        if (++own.repeats > LIMITS.fieldRepeats)
          throw overLimit('fieldRepeats', 'The query repeats one field too often in one place');
        if (selection.selectionSet) walk(selection.selectionSet, own, depth + 1);
      }
    }
  }

  /** An unknown fragment is left to validation. */
  function spread(fragment: FragmentDefinitionNode | undefined, place: Place, depth: number): void {
    if (!fragment) return;
    if (entered.has(fragment))
      throw new ApiError('BAD_USER_INPUT', 'A fragment is spread within itself. Remove the cycle.');
    unreached.delete(fragment);
    entered.add(fragment);
    walk(fragment.selectionSet, place, depth);
    entered.delete(fragment);
  }

  for (const each of definitions)
    if (each.kind === Kind.OPERATION_DEFINITION) walk(each.selectionSet, newPlace(), 1);
  // Validation compares the fields of an unused fragment too.
  for (const fragment of unreached) spread(fragment, newPlace(), 1);
}
