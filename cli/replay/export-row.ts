export interface Export {
  columns: string[];
  rows: Row[];
}

/** `place` is how a person finds it in their file: "Row 12", "Line 7". */
export type Row = { place: string; cells: Record<string, unknown> } | BadRow;

export interface BadRow {
  place: string;
  problem: string;
}
