import { Entity, Index } from 'typeorm';
import { Effect, EffectTable } from '../../platform/content/effect.entity';
import { ReportedEntity, ReportedRevision } from '../../platform/content/reported.entity';

export interface ThreadFacts {
  title: string;
  boardId: string;
  authorId: string;
  createdAt: string;
  replyCount: number;
}

@Entity('thread')
@Index('thread_by_starter', { synchronize: false })
export class ThreadRow extends ReportedEntity<ThreadFacts> {}

@Entity('revision')
export class ThreadRevisionRow extends ReportedRevision<ThreadFacts> {}

@EffectTable()
export class ThreadEffect extends Effect {}
