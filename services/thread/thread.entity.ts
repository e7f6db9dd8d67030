import { Entity } from 'typeorm';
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
export class ThreadRow extends ReportedEntity<ThreadFacts> {}

@Entity('revision')
export class ThreadRevisionRow extends ReportedRevision<ThreadFacts> {}

@EffectTable()
export class ThreadEffect extends Effect {}
