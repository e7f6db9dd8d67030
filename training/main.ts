import { writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { BUCKETS, termsOf, vectorOf } from '../models/features';
import { mixed } from '../models/hashing';
import { WEIGHTS_FILE } from '../models/local-models';
import { MODEL_NAMES } from '../models/names';
import { readSources } from './data/sources';
import { isHeldOutBeerPost } from './held-out';

const { videos, sms, talk, scored, beer } = readSources(process.argv[3] ?? '');
const benign = beer.filter((post) => !isHeldOutBeerPost(post)).map(({ passage }) => ({ passage, label: 0 }));
const all = new Int8Array(MODEL_NAMES.length * (BUCKETS + 1));
MODEL_NAMES.forEach((model, index) => {
  const own =
    model === 'spam'
      ? [...videos, ...videos, ...videos, ...sms]
      : [
          ...scored.map(({ passage, labels }) => ({ passage, label: labels[model] })),
          ...(model === 'toxicity' ? talk : []),
        ];
  const rows = [...own, ...benign]
    .map(({ passage, label }, at) => ({ ...vectorOf(termsOf(passage)), label, order: mixed(at) }))
    .sort((a, b) => a.order - b.order);
  const weights = new Float64Array(BUCKETS);
  let bias = 0;
  for (let epoch = 1; epoch <= 15; epoch++) {
    for (const { buckets, value, label } of rows) {
      const logit = buckets.reduce((sum, at) => sum + value * (weights[at] ?? 0), bias);
      const error = (label - 1 / (1 + Math.exp(-logit))) / Math.sqrt(epoch);
      for (const at of buckets) weights[at] = (weights[at] ?? 0) + error * value;
      bias += error / 50;
    }
  }
  all.set(
    [...weights, bias].map((weight) => Math.max(-127, Math.min(127, Math.round(weight * 8)))),
    index * (BUCKETS + 1),
  );
});
writeFileSync(WEIGHTS_FILE, deflateSync(all));
