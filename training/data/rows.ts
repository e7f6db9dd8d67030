import type { Passage } from '../../models/passage';
import type { TextFormat } from '../../text/markup/markup';
import { readVisibleText } from '../../text/markup/visible-text';

export const ATTRIBUTES = ['insult', 'profanity', 'identityAttack', 'sexual'] as const;
export type Attribute = (typeof ATTRIBUTES)[number];

/** A label that is absent is unknown. */
export type Labels = Partial<Record<'spam' | 'toxicity' | Attribute, number>>;

export const VIDEOS = ['Psy', 'KatyPerry', 'LMFAO'] as const;

export type Source =
  (typeof VIDEOS)[number] | 'sms' | 'talk' | 'scoredTalk' | 'tweets' | 'spans' | 'moderation' | 'beer';

export interface Row {
  source: Source;
  passage: Passage;
  /** What people said, as 0 or 1. */
  human: Labels;
  /** Perspective's scores, or the share of the votes. */
  graded: Labels;
  /** For a toxic comment, its sentences that hold no toxic span. */
  remainder?: Passage;
  /** For a forum post, which thread it is in. */
  post?: { id: number; parent_id?: string | null };
}

/** Through the reader that serving uses, so that training sees the same text. */
export function passageOf(source: string, format: TextFormat, title?: string | null): Passage {
  const { text, links } = readVisibleText(source, format);
  return { text: title ? `${title}\n${text}` : text, links: links.map(({ url }) => url) };
}

export const from = (rows: readonly Row[], ...sources: Source[]): Row[] =>
  rows.filter(({ source }) => sources.includes(source));

export const isVideo = (source: Source): boolean => VIDEOS.some((video) => video === source);
