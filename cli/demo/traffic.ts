import {
  BOARDS,
  CROPS,
  HANDLE_ENDS,
  HANDLE_STARTS,
  HELPFUL_LINKS,
  RUDE,
  SELLING,
  SENTENCES,
  SHOUTING,
  SPAM,
  TITLES,
} from './phrases';

export interface GeneratedPost {
  id: string;
  threadId: string;
  boardId: string;
  startsThread: boolean;
  title: string;
  content: string;
  author: { id: string; name: string; postCount: number; registeredAt: string; groups: string[] };
}

export type Kind = 'ordinary' | 'link' | 'spam' | 'rude' | 'shouting' | 'selling';

/** Out of a hundred posts. The rest are ordinary. */
const SHARES: [Kind, number, readonly string[]][] = [
  ['link', 5, HELPFUL_LINKS],
  ['spam', 6, SPAM],
  ['rude', 2, RUDE],
  ['shouting', 1, SHOUTING],
  ['selling', 2, SELLING],
];
const OPEN_THREADS = 12;
const DAY_MS = 86_400_000;

/** Makes up a forum's posts. The same seed gives the same ones. */
export class Traffic {
  private posts = 0;
  private newcomers = 0;
  private readonly threads: Pick<GeneratedPost, 'threadId' | 'boardId' | 'title'>[] = [];
  private readonly postCounts = new Map<string, number>();

  constructor(
    private seed: number,
    private readonly members = HANDLE_STARTS.length * HANDLE_ENDS.length,
  ) {}

  /** A whole number from 0, below `bound`. */
  draw(bound: number): number {
    this.seed = (Math.imul(this.seed, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.seed / 2 ** 32) * bound);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.draw(items.length)] as Item;
  }

  member(): string {
    return `m${this.draw(this.members)}`;
  }

  next(): { kind: Kind; post: GeneratedPost } {
    let roll = this.draw(100);
    const [kind, , phrases] = SHARES.find(([, share]) => (roll -= share) < 0) ?? ['ordinary', 0, SENTENCES];
    const more = kind === 'spam' || kind === 'shouting' ? 0 : this.draw(4);
    const sentences = new Set([
      ...Array.from({ length: more }, () => this.pick(SENTENCES)),
      this.pick(phrases),
    ]);
    const isNew = kind === 'spam' || kind === 'selling' || this.draw(kind === 'link' ? 2 : 20) === 0;

    const id = `p${++this.posts}`;
    const startsThread = this.threads.length === 0 || (kind === 'ordinary' && this.draw(8) === 0);
    if (startsThread) {
      this.threads.unshift({
        threadId: `t${this.posts}`,
        boardId: this.pick(BOARDS),
        title: this.fill(this.pick(TITLES)),
      });
      this.threads.splice(OPEN_THREADS);
    }
    const thread = startsThread ? this.threads[0] : this.pick(this.threads);
    const { threadId = '', boardId = '', title = '' } = thread ?? {};
    const content = this.fill([...sentences].join(' '));
    const author = this.author(isNew ? `n${++this.newcomers}` : this.member());
    return {
      kind,
      post: { id, threadId, boardId, startsThread, title: startsThread ? title : '', content, author },
    };
  }

  private fill(phrase: string): string {
    return phrase.replaceAll('%', this.pick(CROPS));
  }

  private author(id: string): GeneratedPost['author'] {
    const [isNew, number] = [id.startsWith('n'), Number(id.slice(1))];
    const start = HANDLE_STARTS[number % HANDLE_STARTS.length];
    const end = HANDLE_ENDS[Math.floor(number / HANDLE_STARTS.length) % HANDLE_ENDS.length];
    const postCount = isNew ? 1 : (this.postCounts.get(id) ?? 10 + ((number * 37) % 400)) + 1;
    if (!isNew) this.postCounts.set(id, postCount);
    const today = Math.floor(Date.now() / DAY_MS);
    return {
      id,
      name: isNew ? `${end}${1000 + number}` : `${start}_${end}`,
      postCount,
      registeredAt: new Date((today - (isNew ? 0 : 30 + ((number * 53) % 2000))) * DAY_MS).toISOString(),
      groups: ['members'],
    };
  }
}
