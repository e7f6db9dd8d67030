import { randomUUID } from 'node:crypto';
import { type EntityManager, In, type Repository } from 'typeorm';
import { durationSeconds } from '../../rules/duration';
import type { ActionSpec, SettingSpec } from '../../rules/vocabulary';
import { requestLoader } from '../async/batching';
import { forumKey, groupBy, indexBy } from '../collections';
import { inBoards, inForum, insertRows, isUuid, lockKeys, whereForumKeys } from '../database/queries';
import type { Viewer } from '../viewer';
import { type Effect, isActive } from './effect.entity';
import type { ActionRequest, ActionResult } from './protocol.types';

/** The setting that makes an action a timed one. */
export function expiresAfter(byDefault: string): SettingSpec {
  return {
    name: 'expires',
    type: 'DURATION',
    default: byDefault,
    description: 'How long it lasts, or "never".',
  };
}

/** For a service whose targets have a say. It runs inside the transaction, with the targets locked. */
export type Supervisor = (
  manager: EntityManager,
  requests: readonly ActionRequest[],
) => Promise<{
  /** Why the action must not be applied. Asked once for each, in order. */
  objection(request: ActionRequest): string | undefined;
  settle(effects: readonly Effect[]): Promise<void>;
}>;

const APPLIED: ActionResult = { state: 'APPLIED', note: null };

/** Applies a service's actions, each exactly once, by recording them as effects. */
export class EffectLedger {
  /** All that was ever done to one target, oldest first. Not narrowed to the viewer's boards. */
  readonly historyOf = requestLoader(async (targetIds: readonly string[], viewer) => {
    const effects = await inForum(this.effects, viewer)
      .andWhere('row.target_id = ANY(:targetIds)', { targetIds })
      .orderBy('row.position')
      .getMany();
    const byTarget = groupBy(effects, ({ targetId }) => targetId);
    return targetIds.map((id) => byTarget.get(id) ?? []);
  });

  constructor(
    private readonly contentType: { name: string; actions: readonly ActionSpec[] },
    private readonly effects: Repository<Effect>,
    private readonly supervise?: Supervisor,
  ) {}

  /** By `forumKey`. */
  async activeOn(targets: readonly (readonly [string, string])[], manager = this.effects.manager) {
    const effects = await whereForumKeys(
      manager.createQueryBuilder(this.effects.target, 'row'),
      'target_id',
      targets,
    )
      .andWhere('row.lifted_at IS NULL AND (row.expires_at IS NULL OR row.expires_at > :now)', {
        now: new Date(),
      })
      .getMany();
    return groupBy(effects, ({ forumId, targetId }) => forumKey(forumId, targetId));
  }

  /** Ends one effect early, if it is one of `actions` and its cause lies in the viewer's boards. */
  async lift(viewer: Viewer, id: string, actions: readonly string[]): Promise<Effect | null> {
    if (!isUuid(id)) return null;
    const effect = await inBoards(this.effects, viewer)
      .andWhere({ id, action: In(actions) })
      .getOne();
    if (effect && isActive(effect)) {
      effect.liftedAt = new Date();
      await this.effects.update({ id }, { liftedAt: effect.liftedAt });
    }
    return effect;
  }

  apply(requests: readonly ActionRequest[]): Promise<ActionResult[]> {
    return this.effects.manager.transaction(async (manager) => {
      await lockKeys(
        manager,
        this.contentType.name,
        requests.map(({ forumId, targetId }) => forumKey(forumId, targetId)),
      );
      const keys = requests.map(({ forumId, key }) => [forumId, key] as const);
      const done = indexBy(
        await whereForumKeys(manager.createQueryBuilder(this.effects.target, 'row'), 'key', keys).getMany(),
        ({ forumId, key }) => forumKey(forumId, key),
      ) as Map<string, Pick<Effect, 'inspectionId'>>;
      const supervisor = await this.supervise?.(manager, requests);

      const fresh: Effect[] = [];
      const results = requests.map((request): ActionResult => {
        if (!this.contentType.actions.some(({ name }) => name === request.action)) {
          return { state: 'FAILED', note: `A ${this.contentType.name} has no action "${request.action}".` };
        }
        const earlier = done.get(forumKey(request.forumId, request.key));
        if (earlier?.inspectionId === request.inspectionId) return APPLIED;
        const note = earlier
          ? 'An earlier inspection of the same event did this.'
          : supervisor?.objection(request);
        if (note) return { state: 'SKIPPED', note };
        done.set(forumKey(request.forumId, request.key), request);
        fresh.push(effectOf(request, this.effects));
        return APPLIED;
      });

      await insertRows(manager, this.effects.target, fresh);
      await supervisor?.settle(fresh);
      return results;
    });
  }
}

function effectOf(request: ActionRequest, effects: Repository<Effect>): Effect {
  const createdAt = new Date();
  const seconds = durationSeconds(String(request.settings.expires)) ?? Infinity;
  const expiresAt = Number.isFinite(seconds) ? new Date(createdAt.getTime() + seconds * 1000) : null;
  return effects.create({ ...request, id: randomUUID(), createdAt, expiresAt, liftedAt: null });
}
