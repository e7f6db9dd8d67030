export interface Place<Item> {
  item: Item;
  /** It has left the list, and only keeps its place. */
  gone: boolean;
}

/**
 * Brings places up to date without moving any: what has left stays, marked, and what is new goes last.
 * `items` may be only the start of the list, so one that is missing after the last found may just be further down.
 */
export function keepPlaces<Item extends { id: string }>(
  places: Place<Item>[],
  items: Item[],
  complete: boolean,
): Place<Item>[] {
  const unplaced = new Map(items.map((item) => [item.id, item]));
  const lastFound = places.findLastIndex(({ item }) => unplaced.has(item.id));
  const kept = places.map((place, index) => {
    const item = unplaced.get(place.item.id);
    unplaced.delete(place.item.id);
    return item ? { item, gone: false } : { ...place, gone: place.gone || complete || index < lastFound };
  });
  return [...kept, ...[...unplaced.values()].map((item) => ({ item, gone: false }))];
}
