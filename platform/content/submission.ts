import { randomUUID } from 'node:crypto';
import type { TextFormat } from '../../text/markup/markup';
import type { Actor } from '../actor';
import type { JsonObject } from '../collections';
import type { Decision, Order } from './decision';

export interface AttachmentFacts {
  id?: string | null;
  name?: string | null;
  type?: string | null;
  bytes?: number | null;
  width?: number | null;
  height?: number | null;
}

/** What the author wrote. A content type may add to it; the log shows all of it. */
export interface Content extends JsonObject {
  title: string;
  content: string;
  format: TextFormat;
  attachments?: AttachmentFacts[];
}

/** One event, with everything that its inspection needs, as it was at the time. It is plain JSON. */
export interface Submission {
  id: string;
  forumId: string;
  contentType: string;
  entityId: string;
  boardId: string | null;
  event: string;
  revision: number;
  /** Its place among its service's submissions. Null if it is not stored. */
  position: string | null;
  /** By the forum's account. */
  occurredAt: string;
  receivedAt: string;
  /** The submission that this one asks to have inspected again. */
  repeats: string | null;
  /** A person has approved this revision, which outranks the rules. */
  approved: boolean;
  /** It was already held or removed. */
  hidden: boolean;
  /** Null for a content type without text. */
  content: Content | null;
  previous: Content | null;
  /** Whatever else its own service needs, to measure it. */
  facts: JsonObject;
  /** By content type: the entity's id, and what the forum reported of it on the way. */
  context: Record<string, { id: string; report?: JsonObject }>;
  /** Where the forum said that the text came from. */
  sender?: Sender;
  /** It runs only the conditionals that an outside service left unknown, in the event's first inspection or since. */
  completes?: { id: string; conditionals: string[] };
  /** For an event that Beadle raised itself. */
  cause?: Cause;
  /** The forum asked about it before saving it. */
  screening?: boolean;
  /** For a screened edit: the board that the entity is in until the edit is saved, whose moderators may see it. */
  storedBoardId?: string | null;
  /** It is a ruleset's example, to be measured from what it says alone, with no database. */
  example?: boolean;
  /** It is being backtested: measure it as things were when it was received, or say that this is not on record. */
  past?: boolean;
  /** With `past`: as if the effects that have been undone, and those with these keys, had never been. */
  withoutUndone?: string[];
  /** The moderator who brought it about in Beadle. */
  actor?: Actor;
  /** What a person made of this revision, in Beadle or on the forum. */
  decision?: Decision;
  /** What `actor` has asked to be done besides. */
  orders?: Order[];
}

export interface Sender {
  ip?: string;
  userAgent?: string;
  referrer?: string;
}

export interface Cause {
  inspectionId: string | null;
  /** For each inspection from the forum's event to here: the steps that it took, as `GAIN:user Active member`. */
  chain: string[][];
}

export type SubmissionDraft = Pick<Submission, 'forumId' | 'contentType' | 'entityId' | 'event'> &
  Partial<Submission>;

export function newSubmission(draft: SubmissionDraft): Submission {
  const now = draft.receivedAt ?? new Date().toISOString();
  return {
    id: randomUUID(),
    boardId: null,
    revision: 1,
    position: null,
    occurredAt: now,
    receivedAt: now,
    repeats: null,
    approved: false,
    hidden: false,
    content: null,
    previous: null,
    facts: {},
    context: {},
    ...draft,
  };
}

/** The id of the entity of that content type: the submission's own, or one of its context. */
export function entityOf(submission: Submission, contentType: string): string | undefined {
  return contentType === submission.contentType ? submission.entityId : submission.context[contentType]?.id;
}

export const submissionsTopic = (contentType: string) => `submissions ${contentType}`;

/**
 * The moment that ages and windows are measured from, in milliseconds. Something written is judged as of then.
 * A user is judged as they are now, so that an old event which is sent late turns back no clock.
 */
export function judgedAt({
  contentType,
  occurredAt,
  receivedAt,
}: Pick<Submission, 'contentType' | 'occurredAt' | 'receivedAt'>): number {
  return Date.parse(contentType === 'user' ? receivedAt : occurredAt);
}
