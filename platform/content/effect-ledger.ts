import { type EntityManager, In, type Repository } from 'typeorm';
import { requestLoader } from '../async/batching';
import { groupBy } from '../collections';
import { insertRows } from '../database/insert-rows';
import { inBoards, inForum, isUuid, lockKeys } from '../database/queries';
import { rowsWith } from '../database/rows';
import type { Signals } from '../database/signals';
import { pipelined } from '../database/statements';
import { DeliveryCause, type Outgoing, OUTGOING_TOPIC } from '../outgoing/outgoing';
import { OutgoingRow } from '../outgoing/outgoing.entity';
import { OutgoingTray, sendOut } from '../outgoing/outgoing-tray';
import { Teller, type Telling } from '../outgoing/tellings';
import { type RequestContext, seesBoard, type Viewer } from '../viewer';
import { type ActionDeclaration, inTime } from './action';
import { type Effect, isActive, targetKey } from './effect.entity';
import { EffectBatch } from './effect-batch';
import { EffectRows } from './effect-rows';
import type { ActionRequest, ActionResult, UndoRequest, UndoResult } from './protocol.types';
import type { Supervision, Supervisor, Target } from './supervisor';
import type { Lifting } from './undoing';
import { Withdrawal } from './withdrawal';

/** Work on locked targets ends with what the forum is to be told. */
type Tell = (tellings: readonly Telling[]) => Promise<void>;

/** Copies, because effects are changed in place. */
const inForce = (effects: readonly Effect[]) => effects.filter(isActive).map((effect) => ({ ...effect }));

/** Applies a service's actions, each exactly once, by recording them as effects. In the same transaction it sends out what the forum must do. */
export class EffectLedger {
  readonly outgoing: OutgoingTray;
  private readonly teller: Teller;
  private readonly table: EffectRows;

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
    private readonly signals: Signals,
    private readonly supervise?: Supervisor,
  ) {
    this.outgoing = new OutgoingTray(effects.manager.getRepository(OutgoingRow));
    this.table = new EffectRows(effects.target);
    this.teller = new Teller(contentType);
  }

  get actionNames(): string[] {
    return this.contentType.actions.map(({ name }) => name);
  }

  /** By `forumKey`: the active effects, and the ended ones of the actions in `evenEnded`. */
  async activeOn(
    targets: readonly (readonly [string, string])[],
    evenEnded: readonly string[] = [],
  ): Promise<Map<string, Effect[]>> {
    const effects = await rowsWith(this.effects.manager, this.effects.target, 'target_id', targets, {
      where: 'action = ANY($2) OR lifted_at IS NULL AND (expires_at IS NULL OR expires_at > $3)',
      values: [evenEnded, new Date()],
    });
    return groupBy(effects, targetKey);
  }

  /** The effects of some actions on one target whose cause lies in the viewer's boards, oldest first. */
  async seenOn(context: RequestContext, targetId: string, actions: readonly string[]): Promise<Effect[]> {
    return (await this.historyOf(context, targetId)).filter(
      ({ action, boardId }) => actions.includes(action) && seesBoard(context.viewer, boardId),
    );
  }

  /** Ends one effect early, if it is one of `actions` and its cause lies in the viewer's boards. */
  async lift(
    viewer: Viewer,
    id: string,
    actions: readonly string[],
    onLift: (manager: EntityManager, effect: Effect) => Promise<void>,
  ): Promise<Effect | null> {
    const visible = inBoards(this.effects, viewer).andWhere({ id, action: In(actions) });
    const found = isUuid(id) && (await visible.getOne());
    if (!found) return null;
    return this.locked([found], async (manager, _, tell) => {
      const history = await this.table.historiesOf(manager, [found]);
      const effect = history.find((each) => each.id === id) ?? null;
      if (!effect || !isActive(effect)) return effect;
      const before = inForce(history);
      effect.liftedAt = new Date();
      await this.table.store(manager, [effect]);
      await onLift(manager, effect);
      const why = { cause: DeliveryCause.MODERATOR, actor: viewer.actor };
      await tell(this.teller.ofChanges(before, inForce(history), why));
      return effect;
    });
  }

  /** Tells the forum that effects have run out. `claim` gives the ids of those that have not been told of yet. */
  expire(expired: readonly Effect[], claim: (manager: EntityManager) => Promise<string[]>): Promise<void> {
    return this.locked(expired, async (manager, _, tell) => {
      const ids = new Set(await claim(manager));
      const history = await this.table.historiesOf(manager, expired);
      const before = history.filter((effect) => isActive(effect) || (ids.has(effect.id) && !effect.liftedAt));
      const after = before.filter(({ id }) => !ids.has(id));
      await tell(this.teller.ofChanges(before, after, { cause: DeliveryCause.EXPIRY }));
    });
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
    return this.locked(requests, async (manager, supervision, tell) => {
      const [byKey, known] = await this.table.bearingOn(
        manager,
        requests,
        requests.flatMap(({ action }) => this.declared(action) ?? []),
      );
      const before = inForce(known);
      const batch = new EffectBatch(byKey, groupBy(known, targetKey), supervision);
      const results: ActionResult[] = [];
      for (const request of requests) {
        const action = this.declared(request.action);
        const note = `A ${this.contentType.name} has no action "${request.action}".`;
        results.push(action ? await batch.apply(request, action) : { state: 'FAILED', note });
      }
      const changed = [...batch.changed].filter((effect) => !batch.fresh.includes(effect));
      await this.table.store(manager, changed);
      await insertRows(manager, this.effects.target, batch.fresh);
      await supervision.settle?.([...changed, ...batch.fresh]);
      // What a fresh action has ended is told by that action. A lost criterion can end its own effects without one.
      const ended = new Set(
        changed.flatMap(({ id, liftedAt, liftedBy }) => (liftedAt && !liftedBy ? id : [])),
      );
      const after = before.filter(({ id }) => !ended.has(id));
      await tell([
        ...this.teller.ofChanges(before, after, { cause: DeliveryCause.RULE }),
        ...this.teller.ofFresh(batch.fresh, [...known, ...batch.fresh]),
      ]);
      return results;
    });
  }

  /** Takes back causes. An effect ends with its last one. A preview gives the same answers, and writes nothing. */
  undo(requests: readonly UndoRequest[], preview: boolean): Promise<UndoResult[]> {
    return this.locked(requests, async (manager, supervision, tell) => {
      const history = await this.table.historiesOf(manager, requests);
      const before = inForce(history);
      const byTarget = groupBy(history, targetKey);
      const withdrawal = new Withdrawal(
        (request) => byTarget.get(targetKey(request)) ?? [],
        (action) => this.declared(action),
        supervision.otherCause,
      );
      const results = withdrawal.run(requests);
      if (preview) return results;
      for (const effect of withdrawal.lifted) {
        const reverting = inTime(this.declared(effect.action)?.revert?.(effect));
        // PostgreSQL ends a transaction that it does not hear from.
        if (reverting) await reverting.then(() => manager.query('SELECT'));
      }
      await this.table.store(manager, [...withdrawal.changed]);
      await supervision.settle?.([...withdrawal.changed]);
      await tell(this.teller.ofChanges(before, inForce(history), { cause: DeliveryCause.UNDO }));
      return results;
    });
  }

  private async locked<Result>(
    targets: readonly Target[],
    work: (manager: EntityManager, supervision: Supervision, tell: Tell) => Promise<Result>,
  ): Promise<Result> {
    let supervision: Supervision = {};
    let deliveries: Outgoing[] = [];
    const result = await pipelined(this.effects.manager.dataSource, async (manager) => {
      await lockKeys(manager, this.contentType.name, targets.map(targetKey));
      supervision = (await this.supervise?.(manager, targets)) ?? {};
      return work(manager, supervision, async (tellings) => {
        deliveries = (await supervision.deliveries?.(tellings)) ?? tellings.map(({ delivery }) => delivery);
        await sendOut(manager, deliveries);
      });
    });
    supervision.committed?.();
    if (deliveries.length > 0) this.signals.send(OUTGOING_TOPIC);
    return result;
  }

  private declared(name: string): ActionDeclaration | undefined {
    return this.contentType.actions.find((action) => action.name === name);
  }
}
