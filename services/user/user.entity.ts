import { Column, Entity, Index } from 'typeorm';
import { Effect, EffectTable } from '../../platform/content/effect.entity';
import { EventRow, EventTable } from '../../platform/content/event-log';
import { ReportedEntity, ReportedRevision } from '../../platform/content/reported.entity';

export interface UserFacts {
  name: string;
  email: string;
  emailConfirmed: boolean;
  website: string;
  lastIp: string;
  registrationIp: string;
  registeredAt: string;
  postCount: number;
  threadCount: number;
  likesGiven: number;
  likesReceived: number;
  warningPoints: number;
  threadsEntered: number;
  threadsParticipated: number;
  bestAnswers: number;
  postsRead: number;
  secondsSpent: number;
  daysVisited: number;
  bio: string;
  suspended: boolean;
  groups: string[];
  permissions: string[];
}

@Entity('user')
export class UserRow extends ReportedEntity<UserFacts> {}

@Entity('revision')
export class UserRevisionRow extends ReportedRevision<UserFacts> {}

@EffectTable()
@Index('effect_expiring', ['expiresAt'], {
  where: 'NOT expiry_announced AND lifted_at IS NULL AND expires_at IS NOT NULL',
})
export class UserEffect extends Effect {
  @Column('boolean', { default: false }) expiryAnnounced!: boolean;
}

@EventTable()
export class UserEventRow extends EventRow {}
