import { OperatorError } from '../../platform/errors';
import { findColumns, type Mapping } from './columns';
import { type CsvRecord, csvRecords } from './csv-records';
import type { Export, Row } from './export-row';

const DELIMITERS = [',', ';', '\t', '|'];
const HEADER_WITHIN = 20;
const SAMPLE_LENGTH = 65_536;

const isBlank = (cell: string) => cell.trim() === '';
const namesIn = (record?: CsvRecord) => record?.cells?.map((cell) => cell.trim()) ?? [];

export function readCsv(text: string, given: Mapping): Export {
  const { delimiter, index } = findHeader(text.slice(0, SAMPLE_LENGTH), given);
  const records = csvRecords(text, delimiter);
  const columns = namesIn(records[index]);
  const width = columns.findLastIndex((name) => name !== '') + 1;
  const twice = Object.values(findColumns(columns, given)).find(
    (name) => columns.indexOf(name) !== columns.lastIndexOf(name),
  );
  if (twice) throw new OperatorError(`Two columns are named "${twice}". Rename one.`);

  const rows = records.flatMap((record, position): Row | [] => {
    const { line, cells } = record;
    // Joined exports repeat their header.
    if (position <= index || cells?.every(isBlank) || namesIn(record).join() === columns.join()) return [];
    const place = `Row ${position + 1}${line === position + 1 ? '' : ` (line ${line})`}`;
    if (!cells) return { place, problem: 'a quote is not closed, or a quote inside quotes is not doubled' };
    if (cells.length < width || !cells.slice(width).every(isBlank)) {
      return {
        place,
        problem: `it has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, and the header has ${width}`,
      };
    }
    return { place, cells: Object.fromEntries(columns.map((name, column) => [name, cells[column]])) };
  });
  return { columns: columns.filter(Boolean), rows };
}

/** The delimiter and the row that name the most fields, or else the most columns. Titles may stand above it. */
function findHeader(sample: string, given: Mapping): { delimiter: string; index: number } {
  const candidates = DELIMITERS.flatMap((delimiter) =>
    csvRecords(sample, delimiter, HEADER_WITHIN).map((record, index) => {
      const names = namesIn(record).filter(Boolean);
      return {
        delimiter,
        index,
        fields: new Set(Object.values(findColumns(names, given))).size,
        width: names.length,
      };
    }),
  );
  const [best] = candidates.sort((a, b) => b.fields - a.fields || b.width - a.width || a.index - b.index);
  return best ?? { delimiter: ',', index: 0 };
}
