import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { FEATURE_FORMAT, featuresOf } from './features';
import type { Passage } from './passage';
import { Reading } from './reading';
import { type Tables, tablesOf } from './table';
import { Terms } from './terms';
import { decodeWeights, type Weights, WEIGHTS_FILE } from './weights-file';

export class LocalModels {
  /** The weights that ship with Beadle. */
  static load(): LocalModels {
    const file = readFileSync(WEIGHTS_FILE);
    const digest = createHash('sha256').update(`${FEATURE_FORMAT}`).update(file).digest('hex');
    return new LocalModels(decodeWeights(file), digest.slice(0, 12));
  }

  private readonly tables: Tables;
  private readonly terms = new Terms();

  constructor(
    weights: Weights,
    /** An adaptation fits only the version that it was made with. */
    readonly version: string,
  ) {
    this.tables = tablesOf(weights);
  }

  read(passage: Passage): Reading {
    return new Reading(featuresOf(passage, this.terms), this.tables);
  }
}
