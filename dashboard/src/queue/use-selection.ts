import { useRef, useState } from 'react';
import type { Place } from './places';
import type { QueueItem } from './use-queue';

/** The most that one request may decide. */
const MOST = 200;

export type SelectedPost = QueueItem['post'];

/** Posts chosen for one decision, each as it was when it was chosen. */
export function useSelection() {
  const [posts, setPosts] = useState<SelectedPost[]>([]);
  const anchor = useRef<string>(undefined);
  const has = (id: string) => posts.some((post) => post.id === id);

  function add(places: Place<QueueItem>[]) {
    const free = places.filter(({ item, gone }) => !gone && !has(item.id));
    setPosts([...posts, ...free.map(({ item }) => item.post)].slice(0, MOST));
  }

  return {
    posts,
    has,
    add,
    clear: () => setPosts([]),
    /** With `range`, it also takes all between this one and the last that was toggled. */
    toggle(places: Place<QueueItem>[], id: string, range = false) {
      const indexOf = (wanted?: string) => places.findIndex(({ item }) => item.id === wanted);
      const to = indexOf(id);
      const from = range && indexOf(anchor.current) !== -1 ? indexOf(anchor.current) : to;
      anchor.current = id;
      if (has(id)) setPosts(posts.filter((post) => post.id !== id));
      else add(places.slice(Math.min(from, to), Math.max(from, to) + 1));
    },
  };
}

export type Selection = ReturnType<typeof useSelection>;
