import { hashOf, mixed } from '../models/hashing';
import { identityOf } from './data/corpus';
import type { Row, Source } from './data/rows';

/** Whether the shipped weights have never seen this post. Every third thread is kept out, whole. */
function isHeldOutBeerPost({ id, parent_id }: NonNullable<Row['post']>): boolean {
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
