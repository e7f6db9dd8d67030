import fc from 'fast-check';
import { areAlike, bandsOf, fingerprintOf } from '../../text/fingerprint';

const word = fc.stringMatching(/^[a-z]{4,9}$/);
const words = (length) => fc.uniqueArray(word, { minLength: length, maxLength: length });
const seeded = { seed: 5, numRuns: 100 };

/** As the index would: by a shared band first. */
function areFound(one, other) {
  const [first, second] = [one, other].map((list) => fingerprintOf(list.join(' ')));
  return bandsOf(first).some((band) => bandsOf(second).includes(band)) && areAlike(first, second);
}

test('one word in twenty can change', () => {
  fc.assert(
    fc.property(words(21), fc.nat(19), ([spare, ...text], place) => areFound(text, text.with(place, spare))),
    seeded,
  );
});

test('texts that share a fifth of their words are not alike', () => {
  fc.assert(
    fc.property(words(36), (all) => !areFound(all.slice(0, 20), all.slice(16))),
    seeded,
  );
});

test('any text has a whole fingerprint or none', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 200, size: 'max' }), (text) =>
      [undefined, 64].includes(fingerprintOf(text)?.length),
    ),
    seeded,
  );
});

test('a fingerprint never changes, because it is stored', () => {
  expect(bandsOf(fingerprintOf('Earn 500 dollars a day from the comfort of your own home!'))[0]).toBe(
    '0:59885,18006,57576',
  );
});
