import { RE2JS, RE2JSSyntaxException } from 're2js';
import type { Span } from '../span';

export class PatternError extends Error {}

const NEEDS_BACKTRACKING = /^(\(\?[=!>]|\\[1-9gk]|[*+?}]\+)/;

/** A regular expression that runs in time proportional to the text, whoever wrote it. */
export class Pattern {
  private readonly compiled: RE2JS;

  constructor(source: string, { ignoreCase }: { ignoreCase: boolean }) {
    const flags = RE2JS.DOTALL | RE2JS.LOOKBEHINDS | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
    try {
      this.compiled = RE2JS.compile(source, flags);
    } catch (error) {
      if (!(error instanceof RE2JSSyntaxException)) throw error;
      const part = error.getPattern() ?? source;
      throw new PatternError(
        NEEDS_BACKTRACKING.test(part)
          ? `"${part}" cannot run in linear time (no look-ahead, back-reference or possessive quantifier can)`
          : `${error.getDescription()} at "${part}"`,
      );
    }
  }

  static literal(text: string): string {
    return RE2JS.quote(text);
  }

  /** Every non-empty match. Neighbouring matches may share `overlap` characters. */
  findAll(text: string, overlap = 0): Span[] {
    const matcher = this.compiled.matcher(text);
    const spans: Span[] = [];
    let found = matcher.find();
    while (found) {
      const span = { start: matcher.start(), end: matcher.end() };
      if (span.end - span.start > overlap) spans.push(span);
      found = overlap ? matcher.find(Math.max(span.end - overlap, span.start + 1)) : matcher.find();
    }
    return spans;
  }
}
