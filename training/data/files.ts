import { readFileSync } from 'node:fs';
import { CsvError, parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { z } from 'zod';
import { encodingOf, notText } from '../../text/encoding';

/** A fault in the data or the command line, which is told without a stack. */
export class DataError extends Error {}

function readText(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new DataError(`${file} ${code === 'ENOENT' ? 'is missing' : `cannot be read (${code})`}.`);
  }
  const otherKind = notText(bytes);
  if (otherKind) throw new DataError(`${file} ${otherKind}.`);
  const { name, doubt } = encodingOf(bytes);
  if (doubt) console.error(`${file} ${doubt}.`);
  return iconv.decode(bytes, name).replace(/\r\n?/g, '\n');
}

function checked<T>(file: string, rows: [line: number, row: unknown][], shape: z.ZodType<T>): T[] {
  if (rows.length === 0) throw new DataError(`${file} has no rows.`);
  return rows.map(([line, row]) => {
    const result = shape.safeParse(row);
    if (result.success) return result.data;
    const faults = result.error.issues.map(({ path, message }) => [...path, message].join(': '));
    throw new DataError(`${file}, line ${line}: ${faults.join('; ')}.`);
  });
}

function linesOf(file: string): [line: number, text: string][] {
  return readText(file)
    .split('\n')
    .flatMap((text, index): [number, string][] => (text.trim() ? [[index + 1, text]] : []));
}

export function readCsv<T>(file: string, shape: z.ZodType<T> & { shape: object }): T[] {
  const columns = (header: string[]) => {
    const names = header.map((name) => name.trim());
    const missing = Object.keys(shape.shape).filter((name) => !names.includes(name));
    if (missing.length === 0) return names;
    throw new DataError(
      `${file} lacks ${missing.join(', ')}: its first line must name the columns, between commas.`,
    );
  };
  try {
    const rows = parse<{ info: { lines: number }; record: unknown }>(readText(file), {
      columns,
      info: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
    });
    return checked(
      file,
      rows.map(({ info, record }) => [info.lines, record]),
      shape,
    );
  } catch (error) {
    throw error instanceof CsvError ? new DataError(`${file}: ${error.message}.`) : error;
  }
}

export function readJsonLines<T>(file: string, shape: z.ZodType<T>): T[] {
  const rows = linesOf(file).map(([line, text]): [number, unknown] => {
    try {
      return [line, JSON.parse(text)];
    } catch {
      throw new DataError(`${file}, line ${line}: not JSON. Each line must hold one whole object.`);
    }
  });
  return checked(file, rows, shape);
}

/** Lines of a label, a tab and a text, with no header and no quoting. */
export function readLabelledLines<T>(file: string, shape: z.ZodType<T>): T[] {
  const rows = linesOf(file).map(([line, row]): [number, unknown] => {
    const [, label, text] = /^(.*?)\t(.*)$/s.exec(row) ?? [];
    if (label === undefined) throw new DataError(`${file}, line ${line}: no tab after the label.`);
    return [line, { label: label.trim(), text }];
  });
  return checked(file, rows, shape);
}
