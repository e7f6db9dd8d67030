import { Ban, Check, EyeOff, MailWarning, Timer, Trash2, TriangleAlert } from 'lucide-react';
import { graphql, type SchemaType } from '../api/graphql';

export type Decision = SchemaType<'Decision'>;
export type SanctionInput = SchemaType<'SanctionInput'>;

export const DECISIONS = {
  APPROVE: { label: 'Approve', done: 'Approved', key: 'a', icon: Check, color: 'green' },
  REMOVE: { label: 'Remove', done: 'Removed', key: 'r', icon: Trash2, color: 'red' },
  SPAM: { label: 'Spam', done: 'Marked as spam', key: 's', icon: MailWarning, color: 'red' },
  HOLD: { label: 'Hold', done: 'Held', key: 'h', icon: EyeOff, color: 'yellow' },
};

export const SANCTIONS = {
  WARN: { label: 'Warn', done: 'warned', key: 'w', icon: TriangleAlert, expires: '90d' },
  SUSPEND: { label: 'Suspend', done: 'suspended', key: 'u', icon: Timer, expires: '7d' },
  BAN: { label: 'Ban', done: 'banned', key: 'b', icon: Ban, expires: 'never' },
};

export type Sanction = keyof typeof SANCTIONS;

export const keysOf = <Key extends string>(record: Record<Key, unknown>) => Object.keys(record) as Key[];

export const DecidePosts = graphql(`
  mutation DecidePosts(
    $posts: [SeenPost!]!
    $decision: Decision!
    $sanction: SanctionInput
    $note: String
    $wait: Boolean!
  ) {
    decidePosts(posts: $posts, decision: $decision, sanction: $sanction, note: $note) {
      postId
      refusal {
        reason
        message
      }
      submission @include(if: $wait) {
        inspection {
          id
        }
      }
    }
  }
`);
