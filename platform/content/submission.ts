import type { TextFormat } from '../../text/markup/markup';
import type { JsonObject } from '../collections';

/** What assessments of text read. A content type may add to it; the log shows all of it. */
export interface Content extends JsonObject {
  title: string;
  content: string;
  format: TextFormat;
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
  /** Its place among its service's submissions. Null for a trial, which is not stored. */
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
  content: Content;
  previous: Content | null;
  /** Whatever else its own service needs, to measure it. */
  facts: JsonObject;
  /** By content type: the entity's id, and what the forum reported of it on the way. */
  context: Record<string, { id: string; report?: JsonObject }>;
}

/** The id of the entity of that content type: the submission's own, or one of its context. */
export function entityOf(submission: Submission, contentType: string): string | undefined {
  return contentType === submission.contentType ? submission.entityId : submission.context[contentType]?.id;
}

/** The key of a `Trial`. It is the whole question, because a trial is never stored. */
export interface TrialRequest {
  submission: Submission;
  ruleset: string | null;
  attributes: string[];
}

export const SUBMISSIONS_TOPIC = 'submissions';
