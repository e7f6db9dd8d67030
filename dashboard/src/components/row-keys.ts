import { useShortcuts } from './shortcuts';

const focusedRow = () => document.activeElement?.closest<HTMLElement>('[data-row]');

/** The `rowId` of the entry that has the focus, or holds what has it. */
export const focusedRowId = () => focusedRow()?.dataset.row;

function step(by: number): void {
  const rows = [...document.querySelectorAll<HTMLElement>('main [data-row]')];
  rows[Math.max(0, rows.findIndex((row) => row === focusedRow()) + by)]?.focus();
}

/** j and k move the focus through the page's rows, and Enter opens one as it does any link. */
export function useRowKeys(): void {
  useShortcuts('Lists', [
    { keys: 'j', label: 'Next row', run: () => step(1), repeats: true },
    { keys: 'k', label: 'Previous row', run: () => step(-1), repeats: true },
  ]);
}
