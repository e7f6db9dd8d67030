import { z } from 'zod';

// docs/operations.md describes the format. Every later release must go on reading every version of it.

export const FORMAT = 'beadle-backup';
export const VERSION = 1;

/** Ends a table's rows, as in psql. COPY doubles every backslash, so no row looks like it. */
export const END_OF_ROWS = '\\.\n';

const relation = { schema: z.string(), name: z.string() };

export const manifestShape = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  takenAt: z.iso.datetime(),
  /** By schema, oldest first. */
  migrations: z.record(z.string(), z.array(z.string())),
  tables: z.array(z.object({ ...relation, columns: z.array(z.string()) })),
  /** Null for one that has never been used. */
  sequences: z.array(
    z.object({
      ...relation,
      last: z
        .string()
        .regex(/^-?\d+$/)
        .nullable(),
    }),
  ),
});

/** The first line of a backup. */
export type Manifest = z.infer<typeof manifestShape>;
export type Table = Manifest['tables'][number];
export type Sequence = Manifest['sequences'][number];

export interface BackupSummary {
  takenAt: string;
  tables: number;
  rows: number;
}
