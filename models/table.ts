import type { LinearModel } from './linear-model';
import type { Term } from './terms';
import type { Vocabulary } from './vocabulary';
import { type PartName, PARTS, type Weights } from './weights-file';

/** One for rarity, and one for each model. */
export const TABLE_PLACES = 1 + PARTS.length;

/** A whole number for each bucket: its rarity, or its weight in a model's units. */
export class Table {
  private readonly bytes: Int8Array;

  constructor(
    bytes: Int8Array | Uint8Array,
    /** Where a term keeps its total. */
    private readonly place: number,
    /** Whether the bytes are a linear model's codes, or else stand for themselves. */
    private readonly holdsCodes: boolean,
  ) {
    this.bytes = new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  at(bucket: number): number {
    const byte = this.bytes[bucket] ?? 0;
    return this.holdsCodes ? byte * Math.abs(byte) : byte & 0xff;
  }

  /** Over entries that have a bucket above so many low bits. */
  sum(entries: readonly number[], lowBits: number): number {
    let sum = 0;
    for (let at = 0; at < entries.length; at++) sum += this.at((entries[at] ?? 0) >> lowBits);
    return sum;
  }

  totalOf(term: Term): number {
    return (term.totals[this.place] ??= this.sum(term.buckets, 0));
  }
}

export interface TabledModel extends LinearModel {
  table: Table;
}

/** Weights as scoring reads them. */
export interface Tables {
  vocabulary: Vocabulary;
  rarity: Table;
  models: Partial<Record<PartName, TabledModel>>;
}

export function tablesOf({ vocabulary, models }: Weights): Tables {
  const tabled = Object.entries(models).map(([name, model], index): [string, TabledModel] => [
    name,
    { ...model, table: new Table(model.codes, index + 1, true) },
  ]);
  return { vocabulary, rarity: new Table(vocabulary.rarity, 0, false), models: Object.fromEntries(tabled) };
}
