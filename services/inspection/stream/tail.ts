import { sharedLoader } from '../../../platform/async/batching';

/** Some of the stream: what lies after one position, up to and including another. */
export interface Stretch<Item> {
  from: number;
  to: number;
  items: { position: number; item: Item }[];
  hasMore: boolean;
}

const STRETCHES_KEPT = 3;
const KEPT_MS = 500;

/** Reads a stream for all who see the same of it. Those who keep up share each read, and get the same objects. */
export class Tail<Item> {
  readers = 0;
  private recent: Stretch<Item>[] = [];

  private readonly loader = sharedLoader(
    async (positions: readonly number[]) => {
      const found = new Map<number, Stretch<Item>>();
      for (const position of new Set(positions.toSorted((a, b) => a - b)))
        found.set(position, this.kept(position) ?? this.keep(await this.read(position)));
      return positions.map((position) => found.get(position) as Stretch<Item>);
    },
    { maxBatchSize: Infinity },
  );

  constructor(private readonly read: (after: number) => Promise<Stretch<Item>>) {}

  async after(position: number): Promise<{ items: Item[]; position: number; hasMore: boolean }> {
    const { items, to, hasMore } = this.kept(position) ?? (await this.loader.load(position));
    return {
      items: items.filter((each) => each.position > position).map(({ item }) => item),
      position: to,
      hasMore,
    };
  }

  private kept(position: number): Stretch<Item> | undefined {
    return this.recent.find(({ from, to }) => from <= position && position < to);
  }

  private keep(stretch: Stretch<Item>): Stretch<Item> {
    if (stretch.to === stretch.from) return stretch;
    this.recent = [stretch, ...this.recent].slice(0, STRETCHES_KEPT);
    setTimeout(() => (this.recent = this.recent.filter((each) => each !== stretch)), KEPT_MS).unref();
    return stretch;
  }
}
