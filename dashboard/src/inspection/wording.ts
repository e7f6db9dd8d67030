import { sentence } from '../components/format';
import { type Decision, DECISIONS } from '../deciding/choices';

const EVENTS: Partial<Record<string, string>> = {
  'post insert': 'New post',
  'post update': 'Edit',
  'post report': 'Report',
  'post appeal': 'Appeal',
  'post move': 'Move',
};

interface Event {
  contentType: string;
  event: string;
  screening: boolean;
  reinspection: boolean;
  completesId: string | null;
  decision: Decision | null;
  actor: { name: string } | null;
}

/** What happened, in a few words. */
export function eventLabel(inspection: Event): string {
  const { contentType, event, screening, reinspection, completesId, decision, actor } = inspection;
  const by = actor ? ` by ${actor.name}` : '';
  if (completesId) return 'Completed with a provider’s answer';
  if (screening) return 'Refused before saving';
  if (reinspection) return `Run again${by}`;
  if (decision) return DECISIONS[decision].done + (by || ' on the forum');
  return (EVENTS[`${contentType} ${event}`] ?? `${sentence(contentType)} event: ${event}`) + by;
}

/** `Inspection.data` is free-form, since a plugin can add a content type. */
export function textOf(data: unknown): { title: string; content: string } | undefined {
  const { title, content } = (data ?? {}) as { title?: unknown; content?: unknown };
  return typeof content === 'string' ? { title: typeof title === 'string' ? title : '', content } : undefined;
}

const DEEDS: Partial<Record<string, string>> = {
  prevent: 'Refused the post',
  softDelete: 'Removed the post',
  unapprove: 'Held the post',
  report: 'Reported the post',
  warn: 'Warned the member',
  suspend: 'Suspended the member',
  ban: 'Banned the member',
  moderatePosts: 'Began holding the member’s posts',
  webhook: 'Called a webhook',
};

/** What one of the commonest actions did, in the words of the decision buttons. */
export const deedOf = (action: string) => DEEDS[action.replace(/^user:/, '')];
