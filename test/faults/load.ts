import { EventEmitter, once } from 'node:events';
import { seeded } from '../../training/random';
import { times } from '../support/stories';

const WRITERS_PER_FORUM = 4;
const AUTHORS = 12;

const WAITING = `mutation ($input: PostInput!, $key: String) {
  submitPost(input: $input, idempotencyKey: $key) { id repeated inspection { id status } }
}`;
const NOT_WAITING = `mutation ($input: PostInput!, $key: String) {
  submitPost(input: $input, idempotencyKey: $key) { id repeated }
}`;
const BATCH = `mutation ($inputs: [PostInput!]!, $keys: [String!]) {
  submitPosts(inputs: $inputs, idempotencyKeys: $keys) { id repeated }
}`;

/** Writers who each send one request after another, for as long as requests are allowed. */
export class Load extends EventEmitter {
  allowed = 0;
  sent = 0;
  answered = 0;

  constructor(
    readonly forums,
    readonly seed,
  ) {
    super();
    this.setMaxListeners(0);
  }

  get underWay() {
    return this.forums.reduce((sum, { writing }) => sum + writing.underWay, 0);
  }

  get retried() {
    return this.forums.reduce((sum, { writing }) => sum + writing.retried, 0);
  }

  /** Runs until the test ends. */
  run(ended) {
    const writers = this.forums.flatMap((forum) => times(WRITERS_PER_FORUM, () => forum));
    return Promise.all(
      writers.map(async (forum, index) => {
        const writer = new Writer(forum, `w${index}`, seeded(this.seed + index + 1));
        for (;;) {
          while (this.sent >= this.allowed) await once(this, 'allowed', { signal: ended });
          this.sent++;
          await writer.sendNext();
          this.answered++;
          this.emit('answered');
        }
      }),
    );
  }

  allow(requests) {
    this.allowed += requests;
    this.emit('allowed');
  }

  async untilAnswered(count = this.allowed) {
    while (this.answered < count) await once(this, 'answered');
  }
}

/** Each post has one writer, so its versions have an order that Beadle must keep. */
class Writer {
  written = [];

  constructor(
    readonly forum,
    readonly name,
    readonly random,
  ) {}

  below(count) {
    return Math.floor(this.random() * count);
  }

  sendNext() {
    const kind = this.below(10);
    if (kind < 3 || this.written.length === 0) return this.sendOne(WAITING, this.newPost());
    if (kind < 4) return this.sendOne(NOT_WAITING, this.newPost());
    if (kind < 5) return this.sendOne(WAITING, this.edit());
    if (kind < 7) return this.sendOne(NOT_WAITING, this.edit());
    if (kind < 8) return this.sendBatch(times(2 + this.below(5), () => this.edit()));
    if (kind < 9) return this.sendBatch(times(5 + this.below(10), () => this.newPost()));
    // A job that the forum's own queue runs twice, perhaps after later edits.
    return this.sendOne(NOT_WAITING, this.written[this.below(this.written.length)]);
  }

  newPost() {
    const authorId = `author-${this.below(AUTHORS)}`;
    return this.version({ postId: `${this.name}-${this.written.length}`, authorId, revision: 1 });
  }

  edit() {
    const { postId, authorId, revision } = this.written.at(-1);
    return this.version({ postId, authorId, revision: revision + 1 });
  }

  /** See the ruleset in forum.ts for what the words lead to. */
  version(which) {
    const word = ['spam', 'spam', 'idiot', 'hello', 'hello', 'hello'][this.below(6)];
    const key = `${which.postId} version ${which.revision}`;
    const version = { ...which, key, word, content: `${word}, says ${key}`, receipts: [] };
    this.written.push(version);
    this.forum.versions.push(version);
    return version;
  }

  async sendOne(query, version) {
    version.receipts.push(await this.forum.writing.ask(query, { input: inputOf(version), key: version.key }));
  }

  async sendBatch(versions) {
    const variables = { inputs: versions.map(inputOf), keys: versions.map(({ key }) => key) };
    const receipts = await this.forum.writing.ask(BATCH, variables);
    versions.forEach((version, index) => version.receipts.push(receipts[index]));
  }
}

const inputOf = ({ postId, authorId, content }) => ({
  id: postId,
  content,
  threadId: `thread-of-${authorId}`,
  author: { id: authorId },
});
