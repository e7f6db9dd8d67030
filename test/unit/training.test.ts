import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { LocalModels } from '../../models/local-models';
import { decodeWeights, encodeWeights } from '../../models/weights-file';
import { readCorpus } from '../../training/data/corpus';
import { auc } from '../../training/evaluation/measures';
import { isHeldOut } from '../../training/held-out';
import { train } from '../../training/train';

const root = mkdtempSync(join(tmpdir(), 'beadle-training-'));
afterAll(() => rmSync(root, { recursive: true }));

const THINGS = 'kettle barrel bottle cellar funnel garden ladder basket hammer pillow carpet window'.split(
  ' ',
);
const lines = (head, row) =>
  [head, ...THINGS.map((thing, at) => row(thing, at % 2, at))].filter(Boolean).join('\n');
const comments = (video) =>
  lines('CONTENT,CLASS', (thing, bad) => `the ${video} ${thing} is ${bad ? 'zorblax' : 'fine'},${bad}`);
const rude = (place, thing, bad) => `the ${place} ${thing} is ${bad ? 'grobnik' : 'fine'}`;

/** Made-up data in which "zorblax" is spam and "grobnik" is abuse. */
const FILES = {
  'spam/Youtube01-Psy.csv': comments('first'),
  'spam/Youtube02-KatyPerry.csv': comments('second'),
  'spam/Youtube03-LMFAO.csv': comments('third'),
  'spam/SMSSpamCollection.tsv': lines('', (thing, bad) =>
    bad ? `spam\tzorblax ${thing}` : `ham\t"a ${thing}`,
  ),
  'toxicity/wikipedia-talk.csv': lines(
    'text,label,api',
    (thing, bad) => `${rude('talk', thing, bad)},${bad},${bad}`,
  ),
  'toxicity/perspective-scores.csv': lines(
    'comment_text,TOXICITY@6,INSULT,PROFANITY,IDENTITY_ATTACK,SEXUALLY_EXPLICIT',
    (thing, bad) => `${rude('page', thing, bad)},${bad},${bad},0,0,0`,
  ),
  'toxicity/davidson.csv': lines(
    'tweet,class,count,hate_speech,neither',
    (thing, bad) => `${rude('bird', thing, bad)},${2 - bad},3,0,${3 - 3 * bad}`,
  ),
  'toxicity/toxic-spans.csv': lines(
    'spans,text',
    (thing) => `"[0, 1]",Grobnik! The ${thing} is in the other room.`,
  ),
  'toxicity/moderation-categories.jsonl': lines('', (thing, bad) =>
    JSON.stringify({ prompt: rude('set', thing, bad), HR: bad }),
  ),
  'benign/beer-posts.jsonl': lines('', (thing, _, id) =>
    JSON.stringify({ id, html: `<p>Rinse the ${thing}.</p>` }),
  ),
};

function folderWith(changes = {}) {
  const folder = mkdtempSync(join(root, 'data-'));
  for (const [name, text] of Object.entries({ ...FILES, ...changes })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (text !== null) writeFileSync(join(folder, name), text);
  }
  return folder;
}

test('training learns from the files, and gives the same weights whatever the held-out rows say', () => {
  const corpus = readCorpus(folderWith());
  const file = encodeWeights(train(corpus));
  const models = new LocalModels(decodeWeights(file), 'test');
  const score = (model, word) => models.read({ text: `the door is ${word}`, links: [] }).score(model);

  expect(score('spam', 'zorblax')).toBeGreaterThan(2 * score('spam', 'grobnik'));
  expect(score('toxicity', 'grobnik')).toBeGreaterThan(2 * score('toxicity', 'zorblax'));
  expect(corpus.some(isHeldOut)).toBe(true);
  expect(encodeWeights(train(corpus.filter((row) => !isHeldOut(row)))).equals(file)).toBe(true);
});

test('a text that is repeated, in any source, is kept once', () => {
  const repeats = 'CONTENT,CLASS\nCall 555 now!,1\ncall 12 NOW,1\nThe first kettle is fine.,0';
  const corpus = readCorpus(folderWith({ 'spam/Youtube02-KatyPerry.csv': repeats }));
  expect(corpus.filter(({ source }) => source === 'KatyPerry').map(({ passage }) => passage.text)).toEqual([
    'Call 555 now!',
  ]);
});

test.each([
  ['spam/Youtube01-Psy.csv', null, /Youtube01-Psy.csv is missing/],
  ['spam/Youtube01-Psy.csv', 'CONTENT,CLASS\n', /has no rows/],
  ['spam/Youtube01-Psy.csv', 'CONTENT\nhello', /lacks CLASS/],
  ['spam/Youtube01-Psy.csv', 'CONTENT,CLASS\nhello,1\nbye,', /line 3: CLASS: is empty/],
  ['spam/SMSSpamCollection.tsv', 'ham\thello\nspam hello', /line 2: no tab/],
  ['benign/beer-posts.jsonl', '{"id": 1,', /line 1: not JSON/],
])('a fault in %s is named: %j', (name, text, message) => {
  expect(() => readCorpus(folderWith({ [name]: text }))).toThrow(message);
});

test('AUC is the share of pairs in the right order, and a tie counts half', () => {
  const of = (positives, negatives) =>
    auc([
      ...positives.map((score) => ({ score, isPositive: true })),
      ...negatives.map((score) => ({ score, isPositive: false })),
    ]);
  expect([of([3, 4], [1, 2]), of([1], [2]), of([2, 4], [1, 2, 3, 5])]).toEqual([1, 0, 4.5 / 8]);
});
