import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import type { Span } from '../text/span';
import type { Adaptation } from './adaptation';
import { BUCKETS, termsOf, vectorOf } from './features';
import { MODEL_NAMES, type ModelName } from './names';
import type { Passage } from './passage';

export type { Passage };

/** A word by its span in the passage's text, or a link by its index. A positive weight raised the score. */
export interface Reason {
  weight: number;
  span?: Span;
  link?: number;
}

export interface Reading {
  /** From 0 to 1, or null in a language that the models do not know. */
  score(model: ModelName, adaptation?: Adaptation): number | null;
  /** Weightiest first. */
  reasons(model: ModelName, adaptation?: Adaptation): Reason[];
}

const root = join(__dirname, existsSync(join(__dirname, '..', 'package.json')) ? '..' : '../..');
export const WEIGHTS_FILE = join(root, 'models', 'weights', 'models.bin');

export class LocalModels {
  static load(): LocalModels {
    const bytes = readFileSync(WEIGHTS_FILE);
    const version = createHash('sha256').update(bytes).digest('hex').slice(0, 12);
    return new LocalModels(new Int8Array(inflateSync(bytes)), version);
  }

  private constructor(
    private readonly weights: Int8Array,
    readonly version: string,
  ) {}

  read(passage: Passage): Reading {
    const terms = termsOf(passage);
    const { buckets, value } = vectorOf(terms);
    const count = (letters: RegExp) => passage.text.normalize('NFKC').match(letters)?.length ?? 0;
    const isKnown = count(/\p{sc=Latin}/gu) * 2 >= count(/\p{L}/gu);
    const offset = (model: ModelName) => MODEL_NAMES.indexOf(model) * (BUCKETS + 1);
    const weigh = (some: number[], model: ModelName, adaptation?: Adaptation) =>
      value *
      some.reduce(
        (sum, at) => sum + (this.weights[offset(model) + at] ?? 0) / 8 + (adaptation?.weights.get(at) ?? 0),
        0,
      );
    return {
      score: (model, adaptation) => {
        const bias = (this.weights[offset(model) + BUCKETS] ?? 0) / 8;
        return isKnown ? 1 / (1 + Math.exp(-bias - weigh(buckets, model, adaptation))) : null;
      },
      reasons: (model, adaptation) =>
        (isKnown ? terms : [])
          .map(({ buckets, ...where }) => ({ ...where, weight: weigh(buckets, model, adaptation) }))
          .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight))
          .slice(0, 5),
    };
  }
}
