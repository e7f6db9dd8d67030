import type { Passage } from '../../models/passage';
import { piecesOf } from '../data/pieces';
import type { Labels } from '../data/rows';
import type { Example } from '../fit';

/** Nothing if the target is unknown. */
export function example(
  passage: Passage | undefined,
  target: number | undefined,
  weight: number,
  offset?: string,
): Example[] {
  return passage && target !== undefined ? [{ passage, target, weight, offset }] : [];
}

/** A harmless forum post, whole and cut into comments: else every short text would look like the other sources. */
export function forumExamples(post: Passage, pieceWeight: number): Example[] {
  return [...example(post, 0, 0.3), ...piecesOf(post).flatMap((piece) => example(piece, 0, pieceWeight))];
}

export const isCalm = ({ toxicity = 1 }: Labels): boolean => toxicity < 0.2;
