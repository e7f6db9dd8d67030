import { setImmediate as breathe } from 'node:timers/promises';
import { In, MoreThanOrEqual, type Repository } from 'typeorm';
import { adapt } from '../../../models/adapt';
import type { LocalModels } from '../../../models/local-models';
import { MODEL_NAMES, type ModelName } from '../../../models/names';
import { Worker } from '../../../platform/async/worker';
import { audit } from '../../../platform/audit/audit';
import { lockKeys } from '../../../platform/database/queries';
import type { Logger } from '../../../platform/telemetry';
import type { Viewer } from '../../../platform/viewer';
import { CorrectionRow } from '../corrections/correction.entity';
import { CLAIM_MS } from '../pipeline/claims';
import { AdaptationRow } from './adaptation.entity';
import { attributeOf, modelOf } from './local-attributes';

const TABLE = 'beadle_inspection.adaptation';
const NEWEST_LESSONS = 2000;

/** It rests this many times as long as it has worked, so that busy moderators cannot slow the verdicts. */
const REST_FACTOR = 5;

// Other weights come with an upgrade, during which a replica that still has the old ones may learn last.
const CLAIM = `
  UPDATE ${TABLE} SET due_at = now() + interval '${CLAIM_MS} ms'
  WHERE (forum_id, attribute) = (
    SELECT forum_id, attribute FROM ${TABLE}
    WHERE (changes > changes_learned OR base_version <> $2) AND due_at <= now() AND attribute = ANY($1)
    ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
  RETURNING forum_id AS "forumId", attribute, version, changes`;

type Claimed = Pick<AdaptationRow, 'forumId' | 'attribute' | 'version' | 'changes'>;

/** Learns each adaptation afresh from its lessons, so that one which is changed or erased leaves no mark. */
export class Learner {
  readonly worker: Worker;

  constructor(
    private readonly adaptations: Repository<AdaptationRow>,
    private readonly models: LocalModels,
    logger: Logger,
  ) {
    this.worker = new Worker({ name: 'Learning', everyMs: 1000, step: () => this.step() }, logger);
  }

  /** Takes effect at once. What `since` spares is learned again a moment later. */
  async reset({ forumId, actor }: Viewer, attributes: readonly string[], since: Date | null): Promise<void> {
    await this.adaptations.manager.transaction(async (manager) => {
      await lockKeys(manager, 'corrections', [forumId]);
      const own = { forumId, attribute: In(attributes) };
      const { affected } = await manager.delete(CorrectionRow, {
        ...own,
        correctedAt: MoreThanOrEqual(since ?? new Date(0)),
      });
      await manager.update(AdaptationRow, own, {
        ...{ weights: null, baseVersion: null, lessons: 0, learnedAt: null, dueAt: new Date(0) },
        version: () => 'version + 1',
        changes: () => 'changes + 1',
        ...(!since && { changesLearned: () => 'changes + 1' }),
      });
      await audit(manager, {
        ...{ forumId, actor, action: 'resetLearning' },
        summary: `Made the local models forget ${affected} ${affected === 1 ? 'lesson' : 'lessons'}`,
        details: { attributes, since },
      });
    });
    this.worker.wake();
  }

  private async step(): Promise<boolean> {
    const [[claimed]] = await this.adaptations.query<[Claimed[], number]>(CLAIM, [
      MODEL_NAMES.map(attributeOf),
      this.models.version,
    ]);
    const model = claimed && modelOf(claimed.attribute);
    if (model) await this.learn(claimed, model);
    return !!model;
  }

  private async learn({ forumId, attribute, version, changes }: Claimed, model: ModelName): Promise<void> {
    const started = Date.now();
    const newest = await this.adaptations.manager.find(CorrectionRow, {
      select: { passage: true, value: true, correctedAt: true, entityId: true, revision: true },
      where: { forumId, attribute },
      order: { correctedAt: 'DESC', entityId: 'ASC', revision: 'ASC' },
      take: NEWEST_LESSONS,
    });
    const lessons = newest
      .toReversed()
      .flatMap(({ passage, value }) => (passage ? { passage, target: value } : []));
    const adaptation = lessons.length > 0 ? await adapt(this.models, model, lessons, () => breathe()) : null;
    // A reset meanwhile has changed the version, and then this is dropped.
    await this.adaptations.update(
      { forumId, attribute, version },
      {
        version: version + 1,
        weights: adaptation && Buffer.from(adaptation.encode()),
        baseVersion: adaptation && this.models.version,
        lessons: lessons.length,
        learnedAt: new Date(),
        changesLearned: changes,
        dueAt: new Date(Date.now() + (Date.now() - started) * REST_FACTOR),
      },
    );
  }
}
