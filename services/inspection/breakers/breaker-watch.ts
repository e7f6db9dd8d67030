import type { EntityManager, Repository } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { audit } from '../../../platform/audit/audit';
import { forumKey, groupBy, zip } from '../../../platform/collections';
import type { Submission } from '../../../platform/content/submission';
import { rowsWith } from '../../../platform/database/rows';
import type { Signals } from '../../../platform/database/signals';
import type { Logger } from '../../../platform/telemetry';
import { hasBreaker, hasSevere } from '../../../rules/breaker';
import { RECALCULATE } from '../../../rules/events';
import type { Step } from '../../../rules/steps';
import type { Catalogue } from '../catalogue/catalogue';
import { BreakerRow, breakersTopic, isWatching } from './breaker.entity';
import { findSurge } from './surge';
import { positionsOf, Traffic } from './traffic';

interface Hit {
  submission: Submission;
  step: Step;
}

/** Counts each severe hit before it acts, so that a breaker trips in the middle of a batch, on whichever replica. */
export class BreakerWatch {
  private readonly loader = sharedLoader((hits: readonly Hit[]) => this.passAll(hits));

  constructor(
    private readonly breakers: Repository<BreakerRow>,
    private readonly catalogue: Catalogue,
    private readonly signals: Signals,
    private readonly logger: Logger,
  ) {}

  async stops(submission: Submission, step: Step): Promise<boolean> {
    const { conditional, actions } = step;
    if (!hasSevere(actions) || !hasBreaker(conditional)) return false;
    return this.loader.load({ submission, step });
  }

  private async passAll(hits: readonly Hit[]): Promise<boolean[]> {
    const keyOf = ({ submission, step }: Hit) => [submission.forumId, step.conditional.name] as const;
    const groups = groupBy(hits, (hit) => forumKey(...keyOf(hit)));
    const rows = await rowsWith(this.breakers.manager, BreakerRow, 'conditional', hits.map(keyOf));
    const stopped = new Set<Hit>();
    for (const row of rows) {
      const own = groups.get(forumKey(row.forumId, row.conditional)) ?? [];
      const counted = own.filter((hit) => counts(hit) && isWatching(row, hit.step.conditional.breaker));
      const held = row.trippedAt ? own : counted.length > 0 ? await this.count(row, counted) : [];
      for (const hit of held) stopped.add(hit);
    }
    return hits.map((hit) => stopped.has(hit));
  }

  /** Returns the hits from the one that trips it onwards. */
  private async count(
    { forumId, conditional: name }: BreakerRow,
    hits: readonly Hit[],
  ): Promise<readonly Hit[]> {
    const key = { forumId, conditional: name };
    const { held, share } = await this.breakers.manager.transaction(async (manager) => {
      const row = await manager.findOne(BreakerRow, { where: key, lock: { mode: 'pessimistic_write' } });
      if (!row || row.trippedAt) return { held: row ? hits : [] };

      const positions = await positionsOf(
        manager,
        hits.map(({ submission }) => submission.id),
      );
      const { conditional } = (hits[0] as Hit).step;
      const traffic = new Traffic(
        manager,
        forumId,
        conditional,
        this.catalogue.contentType(conditional.contentType),
      );
      const { recentHits, surge } = await findSurge(row, conditional.breaker, positions, traffic);
      if (!surge) {
        await manager.update(BreakerRow, key, { recentHits });
        return { held: [] };
      }
      await this.trip(manager, key, surge.share, conditional.breaker.minimum);
      return {
        held: zip(hits, positions).flatMap(([hit, position]) => (position >= surge.position ? hit : [])),
        share: surge.share,
      };
    });
    if (share !== undefined) {
      this.logger.warn({ forumId, conditional: name, share }, 'A breaker has tripped');
      this.signals.send(breakersTopic(forumId));
    }
    return held;
  }

  private async trip(
    manager: EntityManager,
    key: Pick<BreakerRow, 'forumId' | 'conditional'>,
    share: number,
    events: number,
  ): Promise<void> {
    await manager.update(BreakerRow, key, { trippedAt: new Date(), trippedShare: share, recentHits: [] });
    await audit(manager, {
      forumId: key.forumId,
      actor: null,
      action: 'tripBreaker',
      summary: `The breaker tripped: the conditional hit ${Math.round(share * 100)}% of the last ${events} events`,
      conditionals: [key.conditional],
      details: { share, events },
    });
  }
}

/** What a person has asked for is no traffic. A screening counts only if it refuses, or it would count again when it is submitted. */
function counts({ submission: { repeats, event, screening }, step }: Hit): boolean {
  if (repeats !== null || event === RECALCULATE) return false;
  return !screening || step.actions.some(({ spec }) => spec.verdict === 'BLOCK');
}
