import { RE2JS, RE2JSCompileException, RE2JSSyntaxException, RE2Set } from 're2js';
import type { Span } from '../span';

export class PatternError extends Error {}

/** Of a pattern as a ruleset writes it. */
export const MAX_PATTERN_LENGTH = 1000;

const NEEDS_BACKTRACKING = /^(\(\?[=!>]|\\[1-9gk]|[*+?}]\+)/;

// One search is linear, but `a(.*b)?` reads to the end of the text for each match. So once the
// searches of one text may have read this many characters, each further one looks only so far.
const FULL_SEARCH_BUDGET = 10_000_000;
const REACH = 200;

// Each character of a text can cost a step of every instruction, and counted repeats multiply those.
const MAX_REPEATED_INSTRUCTIONS = 1100;

export interface PatternOptions {
  ignoreCase: boolean;
  /** Whether "." also matches a line break. It does by default. */
  dotAll?: boolean;
}

/** A regular expression that runs in time proportional to the text, whoever wrote it. */
export class Pattern {
  private readonly compiled: RE2JS;

  constructor(source: string, options: PatternOptions) {
    try {
      this.compiled = RE2JS.compile(source, flagsFor(options));
    } catch (error) {
      if (!(error instanceof RE2JSSyntaxException)) throw error;
      const part = error.getPattern() ?? source;
      throw new PatternError(
        NEEDS_BACKTRACKING.test(part)
          ? `"${part}" cannot run in linear time (no look-ahead, back-reference or possessive quantifier can)`
          : `${error.getDescription()} at "${part}"`,
      );
    }
    if (this.compiled.programSize() > MAX_REPEATED_INSTRUCTIONS + 3 * source.length)
      throw new PatternError('its counted repeats, such as {500}, add up to so many that it would be slow');
  }

  static literal(text: string): string {
    return RE2JS.quote(text);
  }

  test(text: string): boolean {
    return this.compiled.test(text);
  }

  /** Every non-empty match. Neighbouring matches may share `overlap` characters. */
  findAll(text: string, overlap = 0): Span[] {
    const spans: Span[] = [];
    for (let from = 0, budget = FULL_SEARCH_BUDGET; from <= text.length; budget -= text.length - from) {
      const span = budget > 0 ? this.find(text, from) : this.findWithinReach(text, from);
      if (!span) break;
      if (span.end - span.start > overlap) spans.push(span);
      const firstLength = (text.codePointAt(span.start) ?? 0) > 0xffff ? 2 : 1;
      from = Math.max(span.end - overlap, span.start + firstLength);
    }
    return spans;
  }

  private find(text: string, from: number): Span | undefined {
    const matcher = this.compiled.matcher(text);
    return matcher.find(from) ? { start: matcher.start(), end: matcher.end() } : undefined;
  }

  /** The same as `find`, for a match no longer than `REACH`. */
  private findWithinReach(text: string, start: number): Span | undefined {
    for (let from = start; from <= text.length; from += REACH) {
      const offset = Math.max(0, from - REACH);
      const span = this.find(text.slice(offset, from + 2 * REACH), from - offset);
      if (span && offset + span.start < from + REACH)
        return { start: offset + span.start, end: offset + span.end };
    }
    return undefined;
  }
}

/** Many patterns. One pass over a text tells which of them are worth a search of their own. */
export class PatternSet {
  private readonly patterns: Pattern[];
  private readonly prefilter?: RE2Set;

  constructor(sources: readonly string[], options: PatternOptions) {
    this.patterns = sources.map((source) => new Pattern(source, options));
    if (sources.length > 0) this.prefilter = compileTogether(sources, options);
  }

  /** The matches of each pattern in turn. */
  findAll(text: string): Span[] {
    const candidates = this.prefilter?.match(text) ?? [...this.patterns.keys()];
    return candidates.flatMap((index) => this.patterns[index]?.findAll(text) ?? []);
  }
}

/** Undefined if the patterns are too large to be one program. */
function compileTogether(sources: readonly string[], options: PatternOptions): RE2Set | undefined {
  const set = new RE2Set(RE2Set.UNANCHORED, flagsFor(options));
  try {
    for (const source of sources) set.add(source);
    set.compile();
    return set;
  } catch (error) {
    if (error instanceof RE2JSCompileException) return undefined;
    throw error;
  }
}

function flagsFor({ ignoreCase, dotAll = true }: PatternOptions): number {
  return RE2JS.LOOKBEHINDS | (dotAll ? RE2JS.DOTALL : 0) | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
}
