import { distance } from 'fastest-levenshtein';
import { excerpt } from '../../text/storable';

export interface Diagnostic {
  severity: 'ERROR' | 'WARNING';
  code: string;
  /** What is wrong, and how to fix it. */
  message: string;
  line: number;
  column: number;
}

interface Located {
  offset: number;
}

/** An action as a ruleset names it, with the types of delivery that it is and that it is sent as. */
export interface NamedAction extends Located {
  name: string;
  type: string;
  deliveredAs: string;
  /** Left out for the forum itself. */
  endpoint?: string;
}

/** Collects what is wrong with one source text. */
export class Diagnostics {
  private readonly found: (Omit<Diagnostic, 'line' | 'column'> & Located)[] = [];

  /** Where each attribute is first named, for warnings that depend on more than the document. */
  readonly mentions = new Map<string, Located>();
  /** Likewise, every action. */
  readonly actions: NamedAction[] = [];

  constructor(private readonly source: string) {}

  mention({ offset }: Located, attribute: string): void {
    if (!this.mentions.has(attribute)) this.mentions.set(attribute, { offset });
  }

  /** Returns undefined, so that a reader can report and give up in one statement. */
  error(at: Located, code: string, message: string): undefined {
    this.found.push({ severity: 'ERROR', code, message, offset: at.offset });
  }

  warn(at: Located, code: string, message: string): undefined {
    this.found.push({ severity: 'WARNING', code, message, offset: at.offset });
  }

  get hasErrors(): boolean {
    return this.found.some(({ severity }) => severity === 'ERROR');
  }

  /** Runs a reader, and also returns what it reported. */
  during<Result>(read: () => Result): [Result, Pick<Diagnostic, 'severity' | 'code' | 'message'>[]] {
    const before = this.found.length;
    return [read(), this.found.slice(before)];
  }

  inSourceOrder(): Diagnostic[] {
    const lineStarts = Array.from(this.source.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length);
    let line = 0;
    return this.found
      .toSorted((a, b) => a.offset - b.offset)
      .map(({ offset, ...diagnostic }) => {
        while ((lineStarts[line] ?? Infinity) <= offset) line++;
        return { ...diagnostic, line: line + 1, column: offset - (lineStarts[line - 1] ?? 0) + 1 };
      });
  }
}

export function quoted(text: string): string {
  return JSON.stringify(excerpt(text, 80));
}

export function choices(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names.map(quoted));
}

/** The fix for a name that is not known: the nearest one that is, if any is near. */
export function suggest(
  written: string,
  known: readonly string[],
  otherwise = `Use ${choices(known)}.`,
): string {
  const name = written.slice(0, 80).toLowerCase();
  const [nearest] = known
    .map((candidate) => ({ candidate, edits: distance(name, candidate.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  if (!nearest) return 'Remove it.';
  return nearest.edits <= Math.max(2, name.length / 3)
    ? `Did you mean ${quoted(nearest.candidate)}?`
    : otherwise;
}
