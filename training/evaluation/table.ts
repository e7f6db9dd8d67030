export interface Table {
  title: string;
  head: string[];
  rows: string[][];
}

export const decimal = (value: number): string => (Number.isNaN(value) ? '–' : value.toFixed(3));
export const percent = (share: number, digits = 1): string => `${(100 * share).toFixed(digits)}%`;
export const count = ({ length }: readonly unknown[]): string => length.toLocaleString('en');

/** As the model card has it. */
export function markdownOf({ title, head, rows }: Table): string {
  const line = (cells: string[]) => `| ${cells.join(' | ')} |`;
  return [`### ${title}`, '', line(head), `|${'---|'.repeat(head.length)}`, ...rows.map(line), ''].join('\n');
}
