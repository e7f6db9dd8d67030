import { Entity, Index } from 'typeorm';
import { Effect } from '../../platform/content/effect.entity';
import { ReportedEntity, ReportedRevision } from '../../platform/content/reported.entity';

export interface UserFacts {
  name: string;
  email: string;
  emailConfirmed: boolean;
  website: string;
  registeredAt: string;
  postCount: number;
  threadCount: number;
  likesGiven: number;
  likesReceived: number;
  warningPoints: number;
  groups: string[];
  permissions: string[];
}

@Entity('user')
export class UserRow extends ReportedEntity<UserFacts> {}

@Entity('revision')
export class UserRevisionRow extends ReportedRevision<UserFacts> {}

@Entity('effect')
@Index('effect_key', ['forumId', 'key'], { unique: true })
@Index('effect_by_target', ['forumId', 'targetId'])
export class UserEffect extends Effect {}
