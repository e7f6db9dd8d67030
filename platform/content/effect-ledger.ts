import { randomUUID } from 'node:crypto';
import { type EntityManager, In, type Repository } from 'typeorm';
import { durationSeconds } from '../../rules/duration';
import { requestLoader } from '../async/batching';
import { forumKey, groupBy, indexBy } from '../collections';
import { findByForumKeys, inBoards, inForum, insertRows, isUuid, lockKeys } from '../database/queries';
import { type RequestContext, seesBoard, type Viewer } from '../viewer';
import type { ActionDeclaration } from './action';
import { type Effect, isActive } from './effect.entity';
import type { ActionRequest, ActionResult } from './protocol.types';
import { isLiftedBy, isSparedBy, type Lifting, liftingBy } from './undoing';

/** For a service whose targets have a say. It runs inside the transaction, with the targets locked. */
export type Supervisor = (
  manager: EntityManager,
  requests: readonly ActionRequest[],
) => Promise<{
  /** Why the action must not be applied. Asked once for each, in order. */
  objection?(request: ActionRequest): string | undefined;
  /** What, besides effects, a lost criterion must leave standing. */
  outlasting?(request: ActionRequest): string | undefined;
  settle?(effects: readonly Effect[]): Promise<void>;
}>;

const APPLIED: ActionResult = { state: 'APPLIED', note: null };
const skipped = (note: string): ActionResult => ({ state: 'SKIPPED', note });

/** For this long, text that was acted on when it was refused is not acted on again. */
const REFUSAL_MEMORY_MS = 24 * 3_600_000;

const refusalKey = ({
  forumId,
  targetId,
  fingerprint,
}: Pick<Effect, 'forumId' | 'targetId' | 'fingerprint'>) => `${forumKey(forumId, targetId)} ${fingerprint}`;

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
    private readonly contentType: { name: string; actions: readonly ActionDeclaration[] },
    private readonly effects: Repository<Effect>,
    private readonly supervise?: Supervisor,
  ) {}

  /** By `forumKey`: the active effects, and the ended ones of the actions in `evenEnded`. */
  async activeOn(
    targets: readonly (readonly [string, string])[],
    evenEnded: readonly string[] = [],
  ): Promise<Map<string, Effect[]>> {
    const query = this.effects
      .createQueryBuilder('row')
      .where(
        '(row.action = ANY(:evenEnded) OR row.lifted_at IS NULL AND (row.expires_at IS NULL OR row.expires_at > :now))',
        { evenEnded, now: new Date() },
      );
    const effects = await findByForumKeys(query, 'target_id', targets);
    return groupBy(effects, ({ forumId, targetId }) => forumKey(forumId, targetId));
  }

  /** The effects of some actions on one target whose cause lies in the viewer's boards, oldest first. */
  async seenOn(context: RequestContext, targetId: string, actions: readonly string[]): Promise<Effect[]> {
    return (await this.historyOf(context, targetId)).filter(
      ({ action, boardId }) => actions.includes(action) && seesBoard(context.viewer, boardId),
    );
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

  async liftAll(manager: EntityManager, liftings: readonly Lifting[]): Promise<void> {
    if (liftings.length === 0) return;
    await manager.query(
      `UPDATE ${this.effects.metadata.tablePath} AS effect SET lifted_at = $2
       FROM jsonb_to_recordset($1) AS lifting("forumId" uuid, "targetId" text, action text, settings jsonb, before timestamptz)
       WHERE (effect.forum_id, effect.target_id, effect.action) = (lifting."forumId", lifting."targetId", lifting.action)
         AND effect.settings @> lifting.settings AND effect.created_at <= lifting.before
         AND effect.lifted_at IS NULL AND (effect.expires_at IS NULL OR effect.expires_at > $2)`,
      [JSON.stringify(liftings), new Date()],
    );
  }

  apply(requests: readonly ActionRequest[]): Promise<ActionResult[]> {
    return this.effects.manager.transaction(async (manager) => {
      await lockKeys(
        manager,
        this.contentType.name,
        requests.map(({ forumId, targetId }) => forumKey(forumId, targetId)),
      );
      const { done, refused } = await this.earlier(manager, requests);
      const supervisor = await this.supervise?.(manager, requests);

      const fresh: Effect[] = [];
      const applyOne = async (request: ActionRequest): Promise<ActionResult> => {
        const key = forumKey(request.forumId, request.key);
        const earlier = done.get(key);
        if (earlier?.inspectionId === request.inspectionId) return APPLIED;
        const action = this.declared(request.action);
        if (!action)
          return { state: 'FAILED', note: `A ${this.contentType.name} has no action "${request.action}".` };
        if (earlier) return skipped('An earlier inspection of the same event did this.');
        if (refused.has(refusalKey(request))) return skipped('It was done when the same text was refused.');
        const objection =
          supervisor?.objection?.(request) ||
          (await this.takeBackOwn(manager, request, fresh, supervisor?.outlasting?.(request)));
        if (objection) return skipped(objection);

        await action.perform?.(request);
        const effect = this.effectOf(request);
        done.set(key, effect);
        if (effect.fingerprint) refused.add(refusalKey(effect));
        fresh.push(effect);
        return APPLIED;
      };
      const results: ActionResult[] = [];
      for (const request of requests) results.push(await applyOne(request));
      await this.record(manager, fresh);
      await supervisor?.settle?.(fresh);
      return results;
    });
  }

  private declared(name: string): ActionDeclaration | undefined {
    return this.contentType.actions.find((action) => action.name === name);
  }

  private async earlier(manager: EntityManager, requests: readonly ActionRequest[]) {
    const rows = () => manager.createQueryBuilder(this.effects.target, 'row');
    const byKey = await findByForumKeys(
      rows(),
      'key',
      requests.map(({ forumId, key }) => [forumId, key]),
    );
    const prints = requests.flatMap(({ forumId, fingerprint }) =>
      fingerprint ? [[forumId, fingerprint] as const] : [],
    );
    const recent = rows().where('row.created_at > :since', {
      since: new Date(Date.now() - REFUSAL_MEMORY_MS),
    });
    return {
      done: indexBy(byKey, ({ forumId, key }) => forumKey(forumId, key)),
      refused: new Set((await findByForumKeys(recent, 'fingerprint', prints)).map(refusalKey)),
    };
  }

  private effectOf(request: ActionRequest): Effect {
    const createdAt = new Date();
    const seconds = durationSeconds(String(request.settings.expires)) ?? Infinity;
    const expiresAt = Number.isFinite(seconds) ? new Date(createdAt.getTime() + seconds * 1000) : null;
    const fingerprint = request.refusal ? request.fingerprint : null;
    return this.effects.create({
      ...request,
      id: randomUUID(),
      fingerprint,
      createdAt,
      expiresAt,
      liftedAt: null,
    });
  }

  /** If something that the request spares is in force, ends only the rest, and says why the action stays undone. */
  private async takeBackOwn(
    manager: EntityManager,
    request: ActionRequest,
    fresh: readonly Effect[],
    outlasting: string | undefined,
  ): Promise<string | undefined> {
    const lifting = request.sparing && liftingBy(request, this.declared(request.action) ?? {}, new Date());
    if (!lifting) return undefined;
    const { forumId, targetId, action, before } = lifting;
    const stored = await manager.findBy(this.effects.target, { forumId, targetId, action });
    const active = [...stored, ...fresh].filter((each) => isActive(each) && isLiftedBy(lifting, each));
    const spared = active.find((each) => isSparedBy(request, each));
    const standing = spared ? `the ${action} by "${spared.conditionals.join('", "')}"` : outlasting;
    if (!standing) return undefined;

    const own = active.filter((each) => !isSparedBy(request, each));
    for (const each of own) each.liftedAt = before;
    await manager.update(this.effects.target, { id: In(own.map(({ id }) => id)) }, { liftedAt: before });
    return `What this criterion gave has ended, but ${standing} stands.`;
  }

  /** An action ends what it undoes: the stored effects, and those before it in this batch. */
  private async record(manager: EntityManager, fresh: readonly Effect[]): Promise<void> {
    const liftings = fresh.flatMap((effect, index) => {
      const lifting = liftingBy(effect, this.declared(effect.action) ?? {}, effect.createdAt);
      if (!lifting) return [];
      for (const each of fresh.slice(0, index))
        if (isLiftedBy(lifting, each)) each.liftedAt ??= effect.createdAt;
      return lifting;
    });
    await this.liftAll(manager, liftings);
    await insertRows(manager, this.effects.target, fresh);
  }
}
