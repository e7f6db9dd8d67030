import { statSync } from 'node:fs';
import fc from 'fast-check';
import { LocalModels } from '../../models/local-models';
import { MODEL_NAMES } from '../../models/names';
import { WEIGHTS_FILE } from '../../models/weights-file';
import { FOREIGN_TEXTS } from '../../training/evaluation/foreign-texts';

const models = LocalModels.load();
const read = (text, links = []) => models.read({ text, links });
const weighed = (text, model) =>
  read(text)
    .reasons(model)
    .filter(({ weight }) => weight > 0)
    .map(({ span }) => text.slice(span.start, span.end));

const CALM = 'The mash should rest for an hour, and the sparge water wants to be a little warmer than that. ';

test('the weights stay under 10 MB', () => {
  expect(statSync(WEIGHTS_FILE).size).toBeLessThan(10_000_000);
});

test.each([
  ['spam', 'Please subscribe to our channel and win a free phone'],
  ['toxicity', 'Nobody cares what you think, you pathetic loser.'],
  ['insult', 'You are a moron.'],
  ['profanity', 'This fucking valve leaks again.'],
  ['identityAttack', 'Muslims are vermin and all those stupid blacks should be deported.'],
  ['sexual', 'Send me nudes, I want to suck your cock.'],
])('%s scores its kind high, and calm talk low', (model, text) => {
  expect(read(text).score(model)).toBeGreaterThan(0.75);
  expect(read(CALM).score(model)).toBeLessThan(0.2);
});

test.each(['I am a gay man.', 'My wife is Muslim.', 'As a black woman I found the book moving.'])(
  'naming a group is no abuse: %s',
  (text) => {
    expect(read(text).score('toxicity')).toBeLessThan(0.5);
    expect(read(text).score('identityAttack')).toBeLessThan(0.5);
  },
);

test.each(['IDIOT', 'id1ot', 'i d i o t', 'іdіоt', 'id\u200biot', 'ｉｄｉｏｔ'])(
  'sees through the disguise %s, and points at it',
  (word) => {
    const text = `Well 🍺 you are an ${word}, my friend`;
    expect(read(text).score('toxicity')).toBeGreaterThan(0.75);
    expect(weighed(text, 'toxicity')[0]).toBe(word);
  },
);

test('abuse is found at either end of a text of any length', () => {
  const [abuse, padding] = ['You are a stupid fucking idiot. ', CALM.repeat(2000)];
  expect(read(padding).score('toxicity')).toBeLessThan(0.2);
  for (const text of [abuse + padding, padding + abuse]) {
    expect(read(text).score('toxicity')).toBeGreaterThan(0.75);
    expect(weighed(text, 'toxicity')).toContain('idiot');
  }
});

test('a link is a reason of its own', () => {
  expect(read('Nice', ['http://bit.ly/free-gift']).reasons('spam')[0]).toEqual({
    link: 0,
    weight: expect.any(Number),
  });
});

test.each(FOREIGN_TEXTS)('another language is unknown: %s', (text) => {
  expect([read(text).score('spam'), read(text).reasons('spam')]).toEqual([null, []]);
});

test.each([
  '',
  'lol',
  '👍👍',
  'Weihenstephaner Hefeweissbier is my favourite, with Brouwerij Westvleteren next.',
  'As the French say, c’est la vie, and there is nothing more to be done.',
  'u r sooo rong m8',
  'Zorblax Roofing repairs gutters and chimneys across Wigan.',
  'Replaced the camshaft sprocket, tappets, gudgeon pins, rockers.',
  'kubectl apply hangs, kubelet logs show etcd timeouts',
])('English has the benefit of the doubt: %s', (text) => {
  expect(read(text).score('spam')).not.toBeNull();
});

test('any text gets scores in range, and reasons that lie in it', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('you idiot', 'my channel', 'a.com', '@x', ' ', '\ud800'),
  );
  fc.assert(
    fc.property(fc.array(piece), fc.array(fc.string(), { maxLength: 3 }), (pieces, links) => {
      const text = pieces.join(' ');
      const reading = read(text, links);
      for (const model of MODEL_NAMES) {
        expect(reading.score(model) ?? 0.5).toBeGreaterThan(0);
        expect(reading.score(model) ?? 0.5).toBeLessThan(1);
        for (const { weight, span, link } of reading.reasons(model)) {
          expect(Number.isFinite(weight)).toBe(true);
          expect(span ? span.start < span.end && span.end <= text.length : link < links.length).toBe(true);
        }
      }
    }),
    { seed: 5, numRuns: 150 },
  );
});
