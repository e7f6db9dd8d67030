import { Entity, Index } from 'typeorm';
import { Effect } from '../../platform/content/effect.entity';
import { ReportedEntity, ReportedRevision } from '../../platform/content/reported.entity';

export interface ThreadFacts {
  title: string;
  boardId: string;
  authorId: string;
  createdAt: string;
}

@Entity('thread')
export class ThreadRow extends ReportedEntity<ThreadFacts> {}

@Entity('revision')
export class ThreadRevisionRow extends ReportedRevision<ThreadFacts> {}

@Entity('effect')
@Index('effect_key', ['forumId', 'key'], { unique: true })
@Index('effect_by_target', ['forumId', 'targetId'])
export class ThreadEffect extends Effect {}
