import { benchPosts } from '../../bench/posts';
import { featuresOf } from '../../models/features';
import { LocalModels } from '../../models/local-models';
import { Table } from '../../models/table';
import { Terms } from '../../models/terms';
import { tokensOf } from '../../models/tokens';
import { stretchesOf, Window } from '../../models/windows';
import { BUCKETS } from '../../models/buckets';
import { passageOf } from '../../training/data/rows';

const passages = benchPosts(undefined)
  .slice(0, 100)
  .map(({ content, format }) => passageOf(content, format));

test('a window sums just the features that training sees in it', () => {
  const bytes = new Uint8Array(BUCKETS).map((_, bucket) => bucket % 251);
  const table = new Table(bytes, 0, false);
  const terms = new Terms();
  for (const passage of [...passages, { text: 'See shop.com or shop.com', links: ['http://shop.com'] }]) {
    const features = featuresOf(passage, terms);
    for (const { from, to, buckets } of stretchesOf(features)) {
      const expected = buckets.reduce((sum, bucket) => sum + bytes[bucket], 0);
      expect(new Window(features, from, to, table).total(table)).toBe(expected);
    }
  }
});

test('a score does not depend on what was read before, even once the remembered words overflow', () => {
  const models = LocalModels.load();
  const scores = () => passages.map((passage) => models.read(passage).score('spam'));
  const first = scores();
  for (let batch = 0; batch < 6; batch++) {
    const words = Array.from({ length: 5000 }, (_, index) => `w${batch}x${index}`);
    models.read({ text: words.join(' '), links: [] }).score('spam');
    expect(scores()).toEqual(first);
  }
});

test.each([
  ['a shop dot com, too', ['a', 'shop.com', ',', 'too']],
  ['shop (dot) com. shop . com', ['shop.com', '.', 'shop.com']],
  ['I a m b a d... ok', ['iambad', '..', 'ok']],
])('a plain word that begins something longer is not cut off: %s', (text, expected) => {
  expect(tokensOf(text, new Terms()).map(({ term }) => term.plain)).toEqual(expected);
});
