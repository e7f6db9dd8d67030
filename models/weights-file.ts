import { dirname, join } from 'node:path';
import { deflateSync, inflateSync } from 'node:zlib';
import { BUCKETS } from './buckets';
import { type LinearModel } from './linear-model';
import { MODEL_NAMES } from './names';
import { type Vocabulary, WORD_FILTER_BYTES } from './vocabulary';

/** A linear model for each score, and a second one for spam: see judgement.ts. */
export const PARTS = [...MODEL_NAMES, 'appeal'] as const;
export type PartName = (typeof PARTS)[number];

export interface Weights {
  vocabulary: Vocabulary;
  models: Partial<Record<PartName, LinearModel>>;
}

export const WEIGHTS_FILE = join(
  dirname(require.resolve('beadle/package.json')),
  'models',
  'weights',
  'models.bin',
);

const MODEL_BYTES = 8 + BUCKETS;
const VOCABULARY_BYTES = BUCKETS + WORD_FILTER_BYTES;
const TOTAL_BYTES = VOCABULARY_BYTES + PARTS.length * MODEL_BYTES;

/** Deflated: the vocabulary, and then each model's bias, unit and codes. */
export function encodeWeights({ vocabulary, models }: Weights): Buffer {
  const parts = PARTS.flatMap((name) => {
    const model = models[name];
    if (!model) throw new Error(`The weights lack the ${name} model.`);
    const head = Buffer.alloc(8);
    head.writeFloatLE(model.bias, 0);
    head.writeFloatLE(model.unit, 4);
    return [head, new Uint8Array(model.codes)];
  });
  return deflateSync(Buffer.concat([vocabulary.rarity, vocabulary.words, ...parts]), { level: 9 });
}

export function decodeWeights(file: Uint8Array): Weights {
  // In one chunk, so that no second copy is made.
  const bytes = inflateSync(file, { chunkSize: TOTAL_BYTES + 1 });
  if (bytes.length !== TOTAL_BYTES) {
    throw new Error('The weights were made for other models or features. Run `npm run train`.');
  }
  const models = PARTS.map((name, index): [PartName, LinearModel] => {
    const at = VOCABULARY_BYTES + index * MODEL_BYTES;
    const codes = new Int8Array(bytes.buffer, bytes.byteOffset + at + 8, BUCKETS);
    return [name, { bias: bytes.readFloatLE(at), unit: bytes.readFloatLE(at + 4), codes }];
  });
  return {
    vocabulary: { rarity: bytes.subarray(0, BUCKETS), words: bytes.subarray(BUCKETS, VOCABULARY_BYTES) },
    models: Object.fromEntries(models),
  };
}
