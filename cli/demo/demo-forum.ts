import { zip } from '../../platform/collections';
import type { Client } from '../client';
import { APPEALS } from './phrases';
import { type GeneratedPost, type Kind, Traffic } from './traffic';

const SUBMIT =
  'mutation ($inputs: [PostInput!]!) { submitPosts(inputs: $inputs) { inspection { verdict } } }';
const REPORT =
  'mutation ($id: ID!, $by: ID!, $reason: String) { reportPost(id: $id, reporterId: $by, reason: $reason) { inspection { id } } }';
const APPEAL = 'mutation ($id: ID!, $reason: String) { appealPost(id: $id, reason: $reason) { id } }';
const EVENT = 'mutation ($id: ID!, $event: PostEvent!) { submitPostEvent(id: $id, event: $event) { id } }';

/** Plays the forum's software, its members and its own moderators, all through the API. */
export class DemoForum {
  private readonly traffic = new Traffic(1);

  constructor(private readonly forum: Client) {}

  /** With `settled`, the forum's moderators have already dealt with most of what was caught. */
  async post(count: number, { settled = false } = {}): Promise<void> {
    const made = Array.from({ length: count }, () => this.traffic.next());
    const answers = await this.forum.request<{ inspection: { verdict: string } }[]>(SUBMIT, {
      inputs: made.map(({ post }) => post),
    });
    const reactions = zip(made, answers).map(([{ kind, post }, { inspection }]) =>
      this.react(kind, post, inspection.verdict, settled),
    );
    await Promise.all(reactions);
  }

  private async react(kind: Kind, post: GeneratedPost, verdict: string, settled: boolean): Promise<unknown> {
    const { traffic, forum } = this;
    const { id } = post;
    const needsPerson = verdict === 'HOLD' || kind === 'rude' || kind === 'selling';
    if (settled && needsPerson)
      return forum.request(EVENT, { id, event: kind === 'link' ? 'APPROVE' : 'DELETE' });

    if (kind === 'selling' || kind === 'rude') {
      const reason = kind === 'rude' ? 'Rude to another member' : 'Looks like a scam';
      const reporters = Array.from({ length: 1 + traffic.draw(3) }, () => traffic.member());
      return Promise.all(reporters.map((by) => forum.request(REPORT, { id, by, reason })));
    }
    if (verdict === 'HOLD' && traffic.draw(3) === 0)
      return forum.request(APPEAL, { id, reason: traffic.pick(APPEALS) });

    // An old trick: a harmless first post, and the link added once nobody is looking.
    const sneaks = kind === 'ordinary' && post.author.postCount === 1 && traffic.draw(3) === 0;
    return (
      sneaks &&
      forum.request(SUBMIT, {
        inputs: [{ ...post, content: `${post.content} More at https://cheap-sheds.example/offer` }],
      })
    );
  }
}
