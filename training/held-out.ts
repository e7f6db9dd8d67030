/** The fields of a row of beer-posts.jsonl that say which thread it is in. */
export interface BeerPost {
  id: number;
  parent_id?: string | null;
}

/** Whether the shipped weights have never seen this post. Every third thread is kept out, whole. */
export function isHeldOutBeerPost({ id, parent_id }: BeerPost): boolean {
  return Number(parent_id ?? id) % 3 === 0;
}
