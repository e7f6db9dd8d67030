import { type Random, seeded } from '../training/random';
import type { BenchPost } from './posts';

const MEMBERS = 50_000;
const POSTS_IN_A_THREAD = 20;
const OPEN_THREADS = 200;
const BOARDS = 12;
const NEWCOMER_SHARE = 0.1;

/** An endless run of new posts: the texts over and over, each time with an id, an author and a thread of its own. */
export class ForumTraffic {
  private readonly random: Random;

  constructor(
    private readonly texts: readonly BenchPost[],
    private count = 0,
  ) {
    this.random = seeded(7 + count);
  }

  next() {
    const number = this.count++;
    const { content, format, kind } = this.texts[number % this.texts.length] as BenchPost;
    const thread = Math.floor(number / POSTS_IN_A_THREAD) + this.below(OPEN_THREADS);
    const isNewcomer = kind === 'spam' || this.random() < NEWCOMER_SHARE;
    return {
      id: `p${number}`,
      threadId: `t${thread}`,
      boardId: `b${thread % BOARDS}`,
      content,
      format,
      author: isNewcomer ? this.newcomer(number) : this.member(number),
    };
  }

  private newcomer(number: number) {
    const registeredAt = new Date(Date.now() - this.below(72) * 3_600_000).toISOString();
    const facts = { registeredAt, postCount: this.below(5), groups: ['registered'] };
    return { id: `n${number}`, name: `newcomer${number}`, ...facts };
  }

  private member(number: number) {
    const member = this.below(MEMBERS);
    const facts = { registeredAt: '2019-03-01T00:00:00Z', postCount: 50 + number, groups: ['registered'] };
    return { id: `m${member}`, name: `member${member}`, ...facts };
  }

  private below(limit: number): number {
    return Math.floor(this.random() * limit);
  }
}
