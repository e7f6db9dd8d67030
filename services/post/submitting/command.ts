import type { Decision, Order } from '../../../platform/content/decision';
import type { Viewer } from '../../../platform/viewer';
import type { PostEvent, PostInput } from './post.input';

/** One decision of a moderator's, which all the posts that it covers share. */
export interface Review {
  decision: Decision;
  note?: string;
  sanction?: Order;
}

export type Command = { viewer: Viewer; postId: string; idempotencyKey?: string | null } & (
  | { kind: 'write'; input: PostInput }
  | { kind: 'decide'; event: PostEvent; byPerson: boolean }
  | { kind: 'review'; version: string; review: Review }
  | { kind: 'report'; reporterId: string; reason: string | null }
  | { kind: 'appeal'; reason: string | null }
  | { kind: 'note'; text: string }
  | { kind: 'reinspect' }
);

export interface Receipt {
  id: string;
  postId: string;
  event: string;
  repeated: boolean;
}
