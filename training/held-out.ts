import { hashOf, mixed } from '../models/hashing';
import { identityOf } from './data/corpus';
import type { Row, Source } from './data/rows';

/** The fields of a row of beer-posts.jsonl that say which thread it is in. */
export interface BeerPost {
  id: number;
  parent_id?: string | null;
}

/** Whether the shipped weights have never seen this post. Every third thread is kept out, whole. */
export function isHeldOutBeerPost({ id, parent_id }: BeerPost): boolean {
  return Number(parent_id ?? id) % 3 === 0;
}

/** Which of so many parts a row is in. It depends on the text alone, and not on the order of the file. */
export const partOf = ({ passage }: Row, parts: number): number =>
  mixed(hashOf(identityOf(passage), parts)) % parts;

/** These can spare a tenth. The small sources are measured by training without them. */
const LARGE_SOURCES: Source[] = ['sms', 'talk', 'tweets'];

export function isHeldOut(row: Row): boolean {
  return row.post ? isHeldOutBeerPost(row.post) : LARGE_SOURCES.includes(row.source) && partOf(row, 10) === 0;
}
