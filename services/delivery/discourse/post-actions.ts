import { z } from 'zod';
import type { DeliveryRow } from '../queue/delivery.entity';
import { type DiscourseApi, rejection, Stop } from './discourse-api';
import { asMarkdown, type DiscourseAction, idOf } from './discourse-action';

const INAPPROPRIATE = 4;
const NOTIFY_MODERATORS = 7;

const POST = z.object({
  id: z.int(),
  topic_id: z.int(),
  post_number: z.int(),
  hidden: z.boolean(),
  deleted_at: z.string().nullish(),
  actions_summary: z.array(z.object({ id: z.int(), acted: z.boolean().nullish() })).default([]),
});
type Post = z.infer<typeof POST>;

export const readPost = (api: DiscourseApi, delivery: DeliveryRow) =>
  api.read(`posts/${idOf(delivery)}.json`, POST);

/** A first post goes and comes back with its topic. */
const pathOf = ({ id, topic_id, post_number }: Post) => (post_number === 1 ? `t/${topic_id}` : `posts/${id}`);

const isReported = ({ actions_summary }: Post) =>
  actions_summary.some(({ id, acted }) => id === NOTIFY_MODERATORS && acted);

async function recover(api: DiscourseApi, post: Post): Promise<void> {
  if (post.deleted_at) await api.write('PUT', `${pathOf(post)}/recover`);
}

/** Each reads the post and does only what is missing, because Discourse refuses most things that are done twice. */
const onPost =
  (act: (api: DiscourseApi, post: Post, delivery: DeliveryRow) => Promise<void>): DiscourseAction =>
  async (api, delivery) =>
    act(api, await readPost(api, delivery), delivery);

const setStatus =
  (status: string, enabled: boolean): DiscourseAction =>
  (api, delivery) =>
    api.write('PUT', `t/${idOf(delivery)}/status.json`, { status, enabled: String(enabled) });

export const POST_ACTIONS: Record<string, DiscourseAction> = {
  'post.softDelete': onPost(async (api, post) => {
    if (!post.deleted_at) await api.write('DELETE', `${pathOf(post)}.json`);
  }),

  'post.unapprove': onPost(async (api, post) => {
    await recover(api, post);
    const flag = { id: post.id, post_action_type_id: INAPPROPRIATE, take_action: 'true' };
    if (!post.hidden) await api.write('POST', 'post_actions.json', flag);
  }),

  'post.approve': onPost(async (api, post) => {
    await recover(api, post);
    if (post.hidden) await api.write('PUT', `posts/${post.id}/unhide`);
  }),

  'post.report': onPost(async (api, post, { settings, conditionals }) => {
    if (post.deleted_at || post.hidden || isReported(post)) return;
    const message = asMarkdown(`Reported by Beadle: ${String(settings.reason ?? conditionals.join(', '))}`);
    await api.write('POST', 'post_actions.json', {
      id: post.id,
      post_action_type_id: NOTIFY_MODERATORS,
      message,
    });
  }),

  'post.closeReport': onPost(async (api, post) => {
    if (post.deleted_at || !isReported(post)) return;
    try {
      await api.write('DELETE', `post_actions/${post.id}.json`, { post_action_type_id: NOTIFY_MODERATORS });
    } catch (error) {
      if (!(error instanceof Stop) || error.outcome.kind !== 'rejected') throw error;
      throw rejection(
        `Discourse would not take the flag back, so close it in its review queue. ${error.message}`,
      );
    }
  }),

  'thread.lock': setStatus('closed', true),
  'thread.unlock': setStatus('closed', false),
  'thread.pin': setStatus('pinned', true),
  'thread.unpin': setStatus('pinned', false),
};
