import type { Span } from '../text/span';
import { hashOf, mixed, step } from './hashing';
import type { Passage } from './passage';

export const BUCKETS = 1 << 18;

export interface Term {
  span?: Span;
  link?: number;
  buckets: number[];
}

const bucketOf = (hash: number) => mixed(hash) % BUCKETS;

export function termsOf({ text, links }: Passage): Term[] {
  let previous = 0;
  const words = Array.from(
    text.slice(0, 20_000).matchAll(/[\p{L}\p{N}']+/gu),
    ({ 0: written, index }): Term => {
      const word = ` ${written.normalize('NFKC').toLowerCase()} `;
      const buckets = [bucketOf(hashOf(word, 1)), bucketOf(hashOf(word, previous))];
      previous = hashOf(word);
      for (let from = 0; from < word.length; from++) {
        for (let at = from, hash = 2; at < Math.min(word.length, from + 5); at++) {
          hash = step(hash, word.charCodeAt(at));
          if (at - from >= 2) buckets.push(bucketOf(hash));
        }
      }
      return { span: { start: index, end: index + written.length }, buckets };
    },
  );
  const addresses = links.slice(0, 50).map((address, link) => ({
    link,
    buckets: address.split(/\W+/, 8).map((part) => bucketOf(hashOf(part, 3))),
  }));
  return [...words, ...addresses];
}

export function vectorOf(terms: readonly Term[]): { buckets: number[]; value: number } {
  const buckets = [...new Set(terms.flatMap((term) => term.buckets))];
  return { buckets, value: 1 / Math.sqrt(buckets.length + 10) };
}
