import { randomUUID } from 'node:crypto';
import type { SettingValue } from '../../rules/vocabulary';
import type { Actor } from '../actor';

export enum DeliveryCause {
  RULE = 'RULE',
  MODERATOR = 'MODERATOR',
  UNDO = 'UNDO',
  EXPIRY = 'EXPIRY',
}

/** The name of the endpoint that stands for the forum itself. */
export const THE_FORUM = 'forum';

/** The matter of whether a post is shown, held or removed. */
export const VISIBILITY = 'visibility';

export const OUTGOING_TOPIC = 'outgoing';

/** A delivery as the service that owns its target hands it over. It is plain JSON. */
export interface Outgoing {
  id: string;
  forumId: string;
  endpoint: string;
  targetType: string;
  targetId: string;
  action: string;
  settings: Readonly<Record<string, SettingValue | boolean>>;
  expiresAt: string | null;
  /** Shared by the deliveries that are about the same thing on one target. */
  matter: string;
  /** It takes back an earlier delivery of its matter. */
  reversal: boolean;
  cause: DeliveryCause;
  /** A person has done it on the forum already. It is not sent, and outranks those of its matter that are still open. */
  doneOnForum: boolean;
  conditionals: string[];
  actor: Actor | null;
  inspectionId: string | null;
  subjectType: string | null;
  subjectId: string | null;
  boardId: string | null;
  /** Whose data it is, for export and erasure. */
  userId: string | null;
  createdAt: string;
}

type Essentials = 'forumId' | 'targetType' | 'targetId' | 'action' | 'matter' | 'cause';

export function newOutgoing(draft: Pick<Outgoing, Essentials> & Partial<Outgoing>): Outgoing {
  return {
    id: randomUUID(),
    endpoint: THE_FORUM,
    settings: {},
    expiresAt: null,
    reversal: false,
    doneOnForum: false,
    conditionals: [],
    actor: null,
    inspectionId: null,
    subjectType: draft.targetType,
    subjectId: draft.targetId,
    boardId: null,
    userId: draft.targetType === 'user' ? draft.targetId : null,
    createdAt: new Date().toISOString(),
    ...draft,
  };
}
