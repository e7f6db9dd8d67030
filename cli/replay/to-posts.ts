import { createHash } from 'node:crypto';
import { isIP } from 'node:net';
import type { JsonObject } from '../../platform/collections';
import { excerpt } from '../../text/storable';
import type { FieldName, Mapping } from './columns';
import { type DateOrder, dateReader } from './dates';
import type { BadRow, Row } from './export-row';

export interface ReplayedPost {
  place: string;
  /** The same for this row in every run, whatever happens to the other rows. */
  key: string;
  input: JsonObject & { id: string; content: string; author: JsonObject & { id: string } };
}

export interface ConversionOptions {
  format?: string;
  dateOrder?: DateOrder;
  idPrefix?: string;
}

type Reader = { expected: string; read(written: string): unknown };

const DATE_FIELDS: FieldName[] = ['createdAt', 'editedAt', 'author.registeredAt'];
/** MyBB writes 0 for a guest, and for a date that it does not have. */
const ZERO_IS_NONE: FieldName[] = [...DATE_FIELDS, 'author.id'];
const FORMATS = ['BBCODE', 'MARKDOWN', 'HTML', 'PLAIN'];
/** How database tools and spreadsheets write "nothing" where a number or a date belongs. */
const NO_VALUE = /^(?:null|\\N|n\/a|na|nan|none|-|0000-00-00.*)$/i;

const COUNT: Reader = {
  expected: 'a whole number',
  read: (written) =>
    /^\d{1,3}([,. '\u00A0\u202F])\d{3}(?:\1\d{3})?$/.test(written)
      ? Number(written.replace(/\D/g, ''))
      : /^(\d{1,9})(?:[.,]0{1,2})?$/.exec(written)?.slice(1).map(Number)[0],
};

/** A data frame with one empty cell writes the rest of the column as 12.0. */
const ID: Reader = { expected: 'an id', read: (written) => written.replace(/^(\d+)\.0$/, '$1') };

const READERS: Partial<Record<FieldName, Reader>> = {
  id: ID,
  ip: {
    expected: 'an IP address; leave the column out with --map ip=',
    read: (written) => (isIP(written) ? written : undefined),
  },
  threadId: ID,
  boardId: ID,
  'author.id': ID,
  format: {
    expected: `one of ${FORMATS.join(', ')}`,
    read: (written) => FORMATS.find((name) => name === written.toUpperCase()),
  },
  startsThread: {
    expected: 'true or false',
    read: (written) =>
      /^(?:true|t|yes|y|1|false|f|no|n|0)$/i.test(written) ? /^[ty1]/i.test(written) : undefined,
  },
  'author.postCount': COUNT,
  'author.threadCount': COUNT,
  'author.warningPoints': COUNT,
  'author.groups': {
    expected: 'a list',
    read: (written) =>
      written
        .split(/[,;|]/)
        .map((group) => group.trim())
        .filter(Boolean),
  },
};

function textOf(cell: unknown): string {
  if (cell === null || cell === undefined) return '';
  if (Array.isArray(cell)) return cell.map(textOf).join(',');
  return typeof cell === 'string' ? cell : JSON.stringify(cell);
}

export function toPosts(
  rows: readonly Row[],
  mapping: Mapping,
  options: ConversionOptions,
): (ReplayedPost | BadRow)[] {
  const readers = { ...READERS, ...dateReaders(rows, mapping, options.dateOrder) };
  const fingerprint = fingerprinter();

  return rows.map((row) => {
    if ('problem' in row) return row;
    const post: JsonObject = { format: options.format?.toUpperCase() };
    const author: JsonObject = {};
    for (const [field, column] of Object.entries(mapping) as [FieldName, string][]) {
      const text = textOf(row.cells[column]);
      const written = text.trim();
      const reader = readers[field];
      if (
        written === '' ||
        (reader && NO_VALUE.test(written)) ||
        (written === '0' && ZERO_IS_NONE.includes(field))
      )
        continue;
      const value = reader ? reader.read(written) : field === 'content' ? text : written;
      if (value === undefined) {
        return {
          place: row.place,
          problem: `${JSON.stringify(excerpt(written, 60))} in "${column}" is not ${reader?.expected}`,
        };
      }
      if (field.startsWith('author.')) author[field.slice('author.'.length)] = value;
      else post[field] = value;
    }

    // A guest or a deleted account has a name but no id.
    author.id ??= author.name ?? (textOf(row.cells[mapping['author.id'] ?? '']).trim() || undefined);
    const key = fingerprint([post, author]);
    const required = {
      id: mapping.id ? post.id : key,
      content: post.content,
      'author.id': author.id,
    };
    const empty = Object.entries(required).find(([, value]) => value === undefined)?.[0];
    if (empty) return { place: row.place, problem: `"${mapping[empty as FieldName]}" is empty` };
    const input = { ...post, id: required.id, author } as ReplayedPost['input'];
    const prefix = options.idPrefix ?? '';
    return { place: row.place, key: `replay ${prefix}${key}`, input: withPrefix(input, prefix) };
  });
}

function dateReaders(
  rows: readonly Row[],
  mapping: Mapping,
  order: DateOrder | undefined,
): Partial<Record<FieldName, Reader>> {
  return Object.fromEntries(
    DATE_FIELDS.flatMap((field) => {
      const column = mapping[field];
      if (column === undefined) return [];
      const cells = rows.flatMap((row) =>
        'cells' in row ? { place: row.place, written: textOf(row.cells[column]) } : [],
      );
      const readDate = dateReader(column, cells, order);
      return [
        [
          field,
          {
            expected: 'a date, such as 2024-01-31 18:30',
            read: (written: string) => readDate(written)?.toISOString(),
          },
        ],
      ];
    }),
  );
}

/** Names a row by its content, and by how many like it came before. It is also the id in a file that has none. */
function fingerprinter(): (content: unknown) => string {
  const seen = new Map<string, number>();
  return (content) => {
    const digest = createHash('sha256').update(JSON.stringify(content)).digest('hex').slice(0, 24);
    seen.set(digest, (seen.get(digest) ?? 0) + 1);
    return `${digest}-${seen.get(digest)}`;
  };
}

function withPrefix(input: ReplayedPost['input'], prefix: string): ReplayedPost['input'] {
  return {
    ...input,
    id: prefix + input.id,
    ...(typeof input.threadId === 'string' && { threadId: prefix + input.threadId }),
    author: { ...input.author, id: prefix + input.author.id },
  };
}
