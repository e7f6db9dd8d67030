import { parse } from 'graphql';
import { In, type Repository } from 'typeorm';
import type { Peers } from '../../../platform/graphql/peers';
import { DeliveryCause, newOutgoing, THE_FORUM, VISIBILITY } from '../../../platform/outgoing/outgoing';
import type { EndpointRow } from '../endpoints/endpoint.entity';
import { type DeliveryRow, DeliveryState, OPEN } from '../queue/delivery.entity';
import type { Intake } from '../queue/intake';
import { asForum } from './as-forum';
import type { DiscourseApi } from './discourse-api';
import { readPost } from './post-actions';

export const CHECK = 'check';

const POST = parse('query Post($id: ID!) { post(id: $id) { visibility boardId } }');
const DECIDE = parse(`mutation Decide($id: ID!, $event: PostEvent!, $key: String) {
  submitPostEvent(id: $id, event: $event, idempotencyKey: $key, byPerson: true) { id }
}`);

type KnownPost = { visibility: string; boardId: string | null } | null;

/**
 * Discourse's events of deleting and recovering say neither who did it nor which came last. So each is only a reason
 * to read the post. That is queued as a delivery, to come after the post's others and within the rate limit.
 */
export class PostChecks {
  constructor(
    private readonly deliveries: Repository<DeliveryRow>,
    private readonly intake: Intake,
    private readonly peers: Peers,
  ) {}

  async consider(endpoint: EndpointRow, id: string, saidDeleted: boolean): Promise<void> {
    const { forumId } = endpoint;
    const pending = await this.deliveries.findBy({
      ...about(forumId, id),
      matter: CHECK,
      state: DeliveryState.PENDING,
    });
    if (pending.some(({ attempts }) => attempts === 0)) return;
    const known = await asForum(this.peers, endpoint)<KnownPost>('post', POST, { id });
    // A check that is under way may have read the post before this happened.
    if (!known || (pending.length === 0 && (known.visibility === 'DELETED') === saidDeleted)) return;
    const check = { action: CHECK, matter: CHECK, cause: DeliveryCause.MODERATOR, boardId: known.boardId };
    await this.intake.add(newOutgoing({ ...about(forumId, id), ...check }));
  }

  /** Tells Beadle of a difference, unless that is only because one of its own decisions has not arrived. */
  async run(api: DiscourseApi, check: DeliveryRow, endpoint: EndpointRow): Promise<void> {
    const call = asForum(this.peers, endpoint);
    const { deleted_at: deletedAt, deleted_by: deletedBy, hidden } = await readPost(api, check);
    if (deletedAt && api.isActingAs(deletedBy?.username)) return;
    const known = await call<KnownPost>('post', POST, { id: check.targetId });
    if (!known || (known.visibility === 'DELETED') === !!deletedAt) return;

    await this.intake.drain(check.forumId);
    if (
      !deletedAt &&
      (await this.deliveries.existsBy({
        ...about(check.forumId, check.targetId),
        matter: VISIBILITY,
        state: In(OPEN),
      }))
    )
      return;
    const event = deletedAt ? 'DELETE' : hidden ? 'UNAPPROVE' : 'RESTORE';
    await call('post', DECIDE, { id: check.targetId, event, key: check.id });
  }
}

const about = (forumId: string, targetId: string) => ({
  forumId,
  endpoint: THE_FORUM,
  targetType: 'post',
  targetId,
});
