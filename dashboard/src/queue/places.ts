export interface Place<Item> {
  item: Item;
  /** It has left the list, and only keeps its place. */
  gone: boolean;
}

/**
 * Brings places up to date without moving any: what has left stays, marked, and what is new goes last.
 * Unless `items` is the complete list, one that is missing beyond its end may just have been pushed further down.
 */
export function keepPlaces<Item extends { id: string }>(
  places: Place<Item>[],
  items: Item[],
  complete: boolean,
): Place<Item>[] {
  const unplaced = new Map(items.map((item) => [item.id, item]));
  const end = complete ? -1 : places.findIndex(({ item }) => item.id === items.at(-1)?.id);
  const kept = places.map((place, index) => {
    const item = unplaced.get(place.item.id);
    unplaced.delete(place.item.id);
    return item ? { item, gone: false } : { ...place, gone: place.gone || end === -1 || index < end };
  });
  return [...kept, ...[...unplaced.values()].map((item) => ({ item, gone: false }))];
}

/** How many are placed below one that they should be above. */
export function countOvertaking(places: Place<{ id: string }>[], items: { id: string }[]): number {
  const ranks = new Map(items.map(({ id }, rank) => [id, rank]));
  let lowest = -1;
  return places.filter(({ item }) => {
    const rank = ranks.get(item.id);
    if (rank !== undefined) lowest = Math.max(lowest, rank);
    return rank !== undefined && rank < lowest;
  }).length;
}
