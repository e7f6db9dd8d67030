import Papa from 'papaparse';

// Spreadsheets skip spaces before a formula, and some accept full-width signs.
const FORMULA = /^(?:[\t\r\n]|[\s\p{C}]*[=+\-@＝＋－＠])/u;
// Where the list separator is a semicolon, a spreadsheet ignores the quotes and starts a cell here too.
const INNER_FORMULA = /([;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g;

export type CsvColumns<Item> = Record<string, (item: Item) => string | number | null | undefined>;

/** An apostrophe goes before anything that could be taken for a formula. */
export function toCsv<Item>(items: readonly Item[], columns: CsvColumns<Item>): string {
  const data = items.map((item) =>
    Object.values(columns).map((read) => String(read(item) ?? '').replace(INNER_FORMULA, "$1'")),
  );
  // Without the byte order mark, Excel does not read UTF-8.
  return (
    Papa.BYTE_ORDER_MARK +
    Papa.unparse({ fields: Object.keys(columns), data }, { quotes: true, escapeFormulae: FORMULA })
  );
}
