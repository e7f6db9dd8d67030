import { sentence } from '../components/format';

const POST_EVENTS: Partial<Record<string, string>> = { insert: 'New post', update: 'Edit' };

/** What happened, in a word or two. */
export function eventLabel({
  contentType,
  event,
  screening,
}: {
  contentType: string;
  event: string;
  screening: boolean;
}): string {
  if (screening) return 'Refused before saving';
  return (
    (contentType === 'post' ? POST_EVENTS[event] : undefined) ??
    `${sentence(contentType)} ${sentence(event).toLowerCase()}`
  );
}

/** `Inspection.data` is free-form, since a plugin can add a content type. */
export function textOf(data: unknown): { title: string; content: string } | undefined {
  const { title, content } = (data ?? {}) as { title?: unknown; content?: unknown };
  return typeof content === 'string' ? { title: typeof title === 'string' ? title : '', content } : undefined;
}
