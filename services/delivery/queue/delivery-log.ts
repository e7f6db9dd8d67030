import { type EntityManager, In, type Repository } from 'typeorm';
import { audit } from '../../../platform/audit/audit';
import { indexBy } from '../../../platform/collections';
import { readPage } from '../../../platform/database/pages';
import { inBoards, isUuid, narrow } from '../../../platform/database/queries';
import type { Page, PageArgs } from '../../../platform/graphql/connection';
import { checkLimit, LIMITS } from '../../../platform/limits';
import { THE_FORUM } from '../../../platform/outgoing/outgoing';
import type { Viewer } from '../../../platform/viewer';
import { EndpointRow } from '../endpoints/endpoint.entity';
import { DeliveryRow, DeliveryState, FEED_READER, OPEN, typeOf } from './delivery.entity';
import {
  type DeliveryChange,
  type DeliveryCounts,
  type DeliveryFilter,
  describeDelivery,
} from './delivery.types';
import { type Intake, lockIntake, UNQUEUED } from './intake';
import { historiesOf, matterKey, missingEndpoint } from './matters';

const CONDITIONS = {
  states: 'row.state = ANY(:states)',
  endpoint: 'row.endpoint = :endpoint',
  targetType: 'row.target_type = :targetType',
  targetId: 'row.target_id = :targetId',
  inspectionId: 'row.inspection_id = :inspectionId',
};

/** What a moderator does to deliveries. */
interface Handling {
  action: string;
  verb: string;
  change(row: DeliveryRow): Partial<DeliveryRow>;
  refusals(
    manager: EntityManager,
    rows: readonly DeliveryRow[],
  ): Promise<(row: DeliveryRow) => string | undefined>;
}

/** Deliveries as moderators see and handle them. */
export class DeliveryLog {
  constructor(
    private readonly rows: Repository<DeliveryRow>,
    private readonly intake: Intake,
  ) {}

  async page(viewer: Viewer, filter: DeliveryFilter, page: PageArgs): Promise<Page<DeliveryRow>> {
    await this.intake.catchUp();
    // What a person did on the forum is kept for the order of things, and is no delivery unless it had to be sent.
    const query = inBoards(this.rows, viewer).andWhere(`NOT (row.done_on_forum AND row.state = 'DISMISSED')`);
    const isNoInspection = typeof filter.inspectionId === 'string' && !isUuid(filter.inspectionId);
    return readPage(
      isNoInspection ? query.andWhere('FALSE') : narrow(query, CONDITIONS, filter),
      'position',
      page,
    );
  }

  async counts(viewer: Viewer): Promise<DeliveryCounts> {
    const open = await inBoards(this.rows, viewer)
      .andWhere({ state: In(OPEN) })
      .select('row.state', 'state')
      .addSelect('CAST(count(*) AS int)', 'count')
      .addSelect('min(row.created_at)', 'oldest')
      .groupBy('row.state')
      .getRawMany<{ state: DeliveryState; count: number; oldest: Date }>();
    const byState = indexBy(open, ({ state }) => state);
    return {
      pending: byState.get(DeliveryState.PENDING)?.count ?? 0,
      failed: byState.get(DeliveryState.FAILED)?.count ?? 0,
      oldestPendingAt: byState.get(DeliveryState.PENDING)?.oldest ?? null,
      connected: await this.rows.manager.existsBy(EndpointRow, { forumId: viewer.forumId, name: THE_FORUM }),
    };
  }

  resend(viewer: Viewer, ids: readonly string[]): Promise<DeliveryChange[]> {
    const again = { attempts: 0, note: null, noEffect: false, finishedAt: null, claimedBy: null };
    return this.handle(viewer, ids, {
      action: 'resendDeliveries',
      verb: 'Resent',
      change: () => ({ ...again, state: DeliveryState.PENDING, dueAt: new Date() }),
      async refusals(manager, rows) {
        const endpoints = await manager.findBy(EndpointRow, { forumId: viewer.forumId });
        const histories = await historiesOf(manager, rows);
        return (row) => {
          if (row.note?.startsWith(UNQUEUED)) return 'Its settings were not kept. Act on the forum instead.';
          if (!endpoints.some(({ name }) => name === row.endpoint)) return missingEndpoint(row.endpoint);
          if (row.state === DeliveryState.PENDING)
            return (row.claimedBy ?? FEED_READER) !== FEED_READER ? 'It is being tried now.' : undefined;
          const latest = histories.get(matterKey(row))?.at(-1);
          return latest && latest.id !== row.id
            ? `It would go against the later ${typeOf(latest)}.`
            : undefined;
        };
      },
    });
  }

  dismiss(viewer: Viewer, ids: readonly string[]): Promise<DeliveryChange[]> {
    return this.handle(viewer, ids, {
      action: 'dismissDeliveries',
      verb: 'Dismissed',
      change: ({ note }) => ({
        state: DeliveryState.DISMISSED,
        note: `${note ?? ''} ${viewer.actor.name} dismissed it.`.trim(),
        claimedBy: null,
        finishedAt: new Date(),
      }),
      refusals: () =>
        Promise.resolve(({ state }) =>
          OPEN.includes(state) ? undefined : `It is ${state.toLowerCase()} already.`,
        ),
    });
  }

  private async handle(
    viewer: Viewer,
    ids: readonly string[],
    handling: Handling,
  ): Promise<DeliveryChange[]> {
    checkLimit('The list', ids.length, LIMITS.pageSize, 'deliveries');
    await this.intake.catchUp();
    return this.rows.manager.transaction(async (manager) => {
      await lockIntake(manager, [viewer]);
      const rows = await inBoards(manager.getRepository(DeliveryRow), viewer)
        .andWhere({ id: In(ids.filter(isUuid)) })
        .setLock('pessimistic_write')
        .getMany();
      const refusalOf = await handling.refusals(manager, rows);
      const accepted = rows.filter((row) => !refusalOf(row));
      for (const row of accepted) await manager.update(DeliveryRow, { id: row.id }, handling.change(row));
      await audit(manager, ...accepted.map((row) => deedOf(viewer, row, handling)));

      const byId = indexBy(rows, ({ id }) => id);
      return ids.map((id) => {
        const row = byId.get(id);
        if (!row) return { id, delivery: null, refusal: 'There is no such delivery.' };
        const refusal = refusalOf(row) ?? null;
        return {
          id,
          refusal,
          delivery: describeDelivery(refusal ? row : { ...row, ...handling.change(row) }),
        };
      });
    });
  }
}

function deedOf({ forumId, actor }: Viewer, row: DeliveryRow, { action, verb }: Handling) {
  const { id, boardId, userId, inspectionId, targetType: subjectType, targetId: subjectId } = row;
  return {
    ...{ forumId, actor, action, boardId, userId, inspectionId, subjectType, subjectId },
    summary: `${verb} the delivery of ${typeOf(row)}`,
    details: { deliveryId: id },
  };
}
