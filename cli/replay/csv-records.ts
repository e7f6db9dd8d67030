import { CsvError, parse } from 'csv-parse/sync';

export interface CsvRecord {
  /** Where it starts, from 1. */
  line: number;
  /** Null if its quotes are broken. */
  cells: string[] | null;
}

const NEWLINE = /\r\n?|\n/g;

/** Splits CSV into records. A broken quote spoils one line, where a parser left to itself would swallow those after it. */
export function csvRecords(text: string, delimiter: string, limit = Infinity): CsvRecord[] {
  const bytes = Buffer.from(text);
  const records: CsvRecord[] = [];
  let offset = 0;
  let line = 1;

  function add(cells: string[] | null, end: number): void {
    records.push({ line, cells });
    line += bytes.toString('latin1', offset, end).match(NEWLINE)?.length ?? 0;
    offset = end;
  }

  /** Returns the code of the error that stopped it, if one did. */
  function read(count: number, lenient: boolean): string | undefined {
    const start = offset;
    try {
      parse(bytes.subarray(start), {
        delimiter,
        record_delimiter: ['\r\n', '\n', '\r'],
        relax_column_count: true,
        relax_quotes: lenient,
        // Lets `a, "b"` through. A tab counts as white space, so not where it separates.
        trim: delimiter !== '\t',
        to: Number.isFinite(count) ? count : undefined,
        on_record(cells: string[], { bytes: consumed }) {
          add(cells, start + consumed);
          return cells;
        },
      });
      return undefined;
    } catch (error) {
      if (error instanceof CsvError) return error.code;
      throw error;
    }
  }

  while (records.length < limit) {
    const failure = read(limit - records.length, false);
    if (!failure) break;
    // A quote in the middle of an unquoted cell, as in 5" disk, is only a character.
    if (failure !== 'INVALID_OPENING_QUOTE' || read(1, true)) add(null, endOfLine(bytes, offset));
  }
  return records;
}

function endOfLine(bytes: Buffer, from: number): number {
  let end = from;
  while (end < bytes.length && bytes[end] !== 0x0a && bytes[end] !== 0x0d) end++;
  return Math.min(bytes.length, end + (bytes[end] === 0x0d && bytes[end + 1] === 0x0a ? 2 : 1));
}
