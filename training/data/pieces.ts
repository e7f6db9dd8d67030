import type { Passage } from '../../models/passage';
import { memoised } from '../memoised';

/** A post as comments of one to three sentences. Its links, which have no position, are dealt out among them. */
export const piecesOf = memoised(({ text, links }: Passage): Passage[] => {
  const sentences = text.split(/(?<=[.!?])\s+|\n+/).filter((sentence) => sentence.trim());
  const texts: string[] = [];
  while (sentences.length > 0)
    texts.push(sentences.splice(0, 1 + ((text.length + texts.length) % 3)).join(' '));
  return texts.map((piece, index) => ({
    text: piece,
    links: links.filter((_, link) => (text.length + link) % texts.length === index),
  }));
});
