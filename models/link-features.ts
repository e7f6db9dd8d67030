import { bucketOf, RANGE } from './buckets';
import { hashOf } from './hashing';

const ADDRESS = /^(?:[a-z]+:\/\/)?(?:[^/?#]*@)?(?:www\.)?([^/?#:]*)(.*)/s;

/** An address by its site, the words in its path, and its shape: an article's differs from a profile's. */
export function linkFeatures(address: string): number[] {
  const [, host = '', path = ''] = ADDRESS.exec(address.slice(0, 300).toLowerCase()) ?? [];
  const labels = host.split('.');
  // In "shop.co.uk" the site's own name is the third from the end.
  const site = labels.slice(/\.(?:com?|org|net|ac|gov)\.[a-z]{2}$/.test(host) ? -3 : -2).join('.');
  const words = path.match(/[a-z]{3,}/g) ?? [];
  return [
    'any',
    `site ${site}`,
    `ending ${labels.at(-1)}`,
    `depth ${Math.min(3, path.split('/').filter(Boolean).length)}`,
    `words ${Math.min(4, words.length)}`,
    ...words.slice(0, 3).map((word) => `word ${word}`),
  ].map((feature) => bucketOf(RANGE.link, hashOf(feature)));
}
