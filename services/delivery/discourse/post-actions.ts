import { z } from 'zod';
import { DeliveryCause } from '../../../platform/outgoing/outgoing';
import type { DeliveryRow } from '../queue/delivery.entity';
import { type DiscourseApi, isRejection, rejection } from './discourse-api';
import { asMarkdown, type DiscourseAction, idOf } from './discourse-action';

const INAPPROPRIATE = 4;
const NOTIFY_MODERATORS = 7;

const POST = z.object({
  id: z.int(),
  topic_id: z.int(),
  post_number: z.int(),
  hidden: z.boolean(),
  deleted_at: z.string().nullish(),
  deleted_by: z.object({ username: z.string() }).nullish(),
  actions_summary: z.array(z.object({ id: z.int(), acted: z.boolean().nullish() })).default([]),
});
type Post = z.infer<typeof POST>;

export const readPost = (api: DiscourseApi, delivery: DeliveryRow) =>
  api.read(`posts/${idOf(delivery)}.json`, POST);

/** A first post goes and comes back with its topic. */
const pathOf = ({ id, topic_id, post_number }: Post) => (post_number === 1 ? `t/${topic_id}` : `posts/${id}`);

const isReported = ({ actions_summary }: Post) =>
  actions_summary.some(({ id, acted }) => id === NOTIFY_MODERATORS && acted);

/** Beadle has yet to hear of such a deletion, and only a moderator's word outranks it. */
const staysDeleted = (api: DiscourseApi, { deleted_at, deleted_by }: Post, { cause }: DeliveryRow) =>
  !!deleted_at && !!deleted_by && !api.isActingAs(deleted_by.username) && cause !== DeliveryCause.MODERATOR;

const remove = (api: DiscourseApi, post: Post) => api.write('DELETE', `${pathOf(post)}.json`);

async function recover(api: DiscourseApi, post: Post): Promise<void> {
  if (post.deleted_at) await api.write('PUT', `${pathOf(post)}/recover`);
}

/** Each reads the post and does only what is missing, because Discourse refuses most things that are done twice. */
const onPost =
  (act: (api: DiscourseApi, post: Post, delivery: DeliveryRow) => Promise<void>): DiscourseAction =>
  async (api, delivery) =>
    act(api, await readPost(api, delivery), delivery);

const TOPIC = z.object({ closed: z.boolean(), pinned_at: z.string().nullish() });

function setStatus(status: 'closed' | 'pinned', enabled: boolean): DiscourseAction {
  return async (api, delivery) => {
    const { closed, pinned_at } = await api.read(`t/${idOf(delivery)}.json`, TOPIC);
    if ({ closed, pinned: !!pinned_at }[status] === enabled) return;
    await api.write('PUT', `t/${idOf(delivery)}/status.json`, { status, enabled: String(enabled) });
  };
}

export const POST_ACTIONS: Record<string, DiscourseAction> = {
  'post.softDelete': onPost(async (api, post) => {
    if (!post.deleted_at) await remove(api, post);
  }),

  'post.unapprove': onPost(async (api, post, delivery) => {
    if (staysDeleted(api, post, delivery)) return;
    await recover(api, post);
    const flag = { id: post.id, post_action_type_id: INAPPROPRIATE, take_action: 'true' };
    try {
      if (!post.hidden) await api.write('POST', 'post_actions.json', flag);
    } catch (error) {
      // A removed post that cannot be hidden must not end up public.
      if (post.deleted_at && isRejection(error)) await remove(api, post);
      throw error;
    }
  }),

  'post.approve': onPost(async (api, post, delivery) => {
    if (staysDeleted(api, post, delivery)) return;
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
      if (!isRejection(error)) throw error;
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
