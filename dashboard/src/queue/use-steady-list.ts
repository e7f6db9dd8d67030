import { useState } from 'react';

export interface Place<Item> {
  id: string;
  item: Item;
  /** It has left the queue, and only keeps its place. */
  gone: boolean;
}

/** The places as they were, with what is new after them. */
function merge<Item>(places: Place<Item>[], fresh: Place<Item>[]): Place<Item>[] {
  const unplaced = new Map(fresh.map((place) => [place.id, place]));
  const kept = places.map((place) => {
    const current = unplaced.get(place.id);
    unplaced.delete(place.id);
    return current ?? { ...place, gone: true };
  });
  return [...kept, ...unplaced.values()];
}

/** A live list in which nothing moves while `held`, unless the reader moves it. */
export function useSteadyList<Item>(items: Item[] | undefined, idOf: (item: Item) => string, held: boolean) {
  const fresh = (items ?? []).map((item) => ({ id: idOf(item), item, gone: false }));
  const [state, setState] = useState({ items, held, places: fresh });
  if (state.items !== items || state.held !== held) {
    setState({ items, held, places: held ? merge(state.places, fresh) : fresh });
  }
  const { places } = state;
  return {
    places,
    /** Whether it differs from the list as it now is. */
    stale: places.some(({ id }, index) => id !== fresh[index]?.id),
    settle: () => setState({ items, held, places: fresh }),
    drop: (ids: string[]) => setState((was) => ({ ...was, places: was.places.filter(({ id }) => !ids.includes(id)) })),
  };
}
