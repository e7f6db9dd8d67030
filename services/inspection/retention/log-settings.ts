import 'reflect-metadata';
import { Field, Int, ObjectType } from 'type-graphql';
import { Column, Entity, PrimaryColumn, type Repository } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { audit } from '../../../platform/audit/audit';
import { indexBy } from '../../../platform/collections';
import { insertRows } from '../../../platform/database/insert-rows';
import { rowsOfForums } from '../../../platform/database/rows';
import type { Viewer } from '../../../platform/viewer';

export const DEFAULT_RETENTION_DAYS = 365;

@Entity('log_settings')
@ObjectType({ simpleResolvers: true, description: "What a forum's inspection log keeps, and for how long." })
export class LogSettings {
  @PrimaryColumn('uuid') forumId!: string;

  @Column('int', { nullable: true })
  @Field(() => Int, {
    nullable: true,
    description: 'Finished inspections older than this are deleted. Null keeps them for good.',
  })
  retentionDays!: number | null;

  @Column('text', { array: true })
  @Field(() => [String], { description: 'Assessments whose values decide as usual, but are not stored.' })
  unloggedAssessments!: string[];
}

export class LogSettingsStore {
  private readonly loader = sharedLoader(async (forumIds: readonly string[]) => {
    const stored = indexBy(await rowsOfForums(this.settings, forumIds), ({ forumId }) => forumId);
    return forumIds.map((forumId) => stored.get(forumId) ?? defaultsFor(forumId));
  });

  constructor(private readonly settings: Repository<LogSettings>) {}

  of(forumId: string): Promise<LogSettings> {
    return this.loader.load(forumId);
  }

  /** Writes only what is given, so that two admins changing different settings both get their way. */
  async change({ forumId, actor }: Viewer, changes: Partial<LogSettings>): Promise<LogSettings> {
    await this.settings.manager.transaction(async (manager) => {
      await insertRows(manager, LogSettings, [defaultsFor(forumId)], 'ignore');
      await manager.update(LogSettings, { forumId }, { forumId, ...changes });
      const summary = 'Changed what the log keeps';
      await audit(manager, {
        forumId,
        actor,
        action: 'updateLogSettings',
        summary,
        adminOnly: true,
        details: changes,
      });
    });
    return this.of(forumId);
  }
}

function defaultsFor(forumId: string): LogSettings {
  return { forumId, retentionDays: DEFAULT_RETENTION_DAYS, unloggedAssessments: [] };
}
