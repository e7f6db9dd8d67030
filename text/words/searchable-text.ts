import type { Span } from '../span';

export const UNSPACED_SCRIPTS = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;

// Scripts written without spaces give no sign of where a word ends, so it may end at any letter.
// Marks attach to the letter before them; the variation selector after an emoji starts no word.
const WORD = new RegExp(
  String.raw`[${UNSPACED_SCRIPTS}]\p{M}*|[\p{L}\p{N}_](?:(?![${UNSPACED_SCRIPTS}])[\p{L}\p{N}_]|\p{M})*`,
  'gu',
);

/** Stands at each word boundary of `SearchableText.marked`. A noncharacter, so no text needs it. */
export const BOUNDARY = '\uFFFF';

/** Lower case of the same length as the text, so that positions carry over. */
export function foldCase(text: string): string {
  return text.replaceAll('İ', 'i').toLowerCase().replaceAll('ς', 'σ').replaceAll(BOUNDARY, '\uFFFD');
}

/** A text prepared once for many case-insensitive searches at Unicode word boundaries. */
export class SearchableText {
  readonly folded: string;
  private boundaries?: Set<number>;
  private withMarks?: { text: string; origins: Uint32Array };

  constructor(readonly original: string) {
    this.folded = foldCase(original);
  }

  isBoundary(position: number): boolean {
    return this.allBoundaries().has(position);
  }

  /** Occurrences of already folded text that `accept` takes, without overlap. */
  findAll(needle: string, accept: (span: Span) => boolean): Span[] {
    const spans: Span[] = [];
    for (let start = this.folded.indexOf(needle); start !== -1;) {
      const span = { start, end: start + needle.length };
      const accepted = accept(span);
      if (accepted) spans.push(span);
      start = this.folded.indexOf(needle, accepted ? span.end : start + 1);
    }
    return spans;
  }

  /** The folded text with boundaries spelled out, for an engine whose own `\b` knows only ASCII. */
  get marked(): string {
    return this.mark().text;
  }

  /** Where a span of `marked` that runs from one boundary to another lies in the original. */
  unmark({ start, end }: Span): Span {
    const { origins } = this.mark();
    return { start: origins[start] ?? 0, end: origins[end - 1] ?? 0 };
  }

  private allBoundaries(): Set<number> {
    if (!this.boundaries) {
      this.boundaries = new Set();
      for (const word of this.folded.matchAll(WORD)) {
        this.boundaries.add(word.index).add(word.index + word[0].length);
      }
    }
    return this.boundaries;
  }

  private mark(): { text: string; origins: Uint32Array } {
    if (!this.withMarks) {
      const origins = new Uint32Array(this.folded.length + this.allBoundaries().size);
      let text = '';
      let copied = 0;
      for (const position of this.allBoundaries()) {
        text += this.folded.slice(copied, position) + BOUNDARY;
        origins[text.length - 1] = copied = position;
      }
      this.withMarks = { text: text + this.folded.slice(copied), origins };
    }
    return this.withMarks;
  }
}
