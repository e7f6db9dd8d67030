import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

export enum EndpointKind {
  WEBHOOK = 'WEBHOOK',
  FEED = 'FEED',
  DISCOURSE = 'DISCOURSE',
  SLACK = 'SLACK',
  DISCORD = 'DISCORD',
}

/** Where deliveries go. Its health is here, so that replicas share it. */
@Entity('endpoint')
@Index('endpoint_id', ['id'], { unique: true })
export class EndpointRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') name!: string;
  @Column('uuid') id!: string;
  @Column('text') kind!: EndpointKind;
  /** Null for a feed. A chat's is a secret in itself. */
  @Column('text', { nullable: true }) url!: string | null;
  @Column('text', { nullable: true }) secret!: string | null;
  @Column('jsonb', { nullable: true }) formerSecret!: { secret: string; until: string } | null;
  /** For Discourse. */
  @Column('jsonb', { nullable: true }) api!: {
    key: string;
    username: string;
    requestsPerMinute: number;
  } | null;
  /** What reads the feed, and the types of delivery that it can carry out. Null if it has not said. */
  @Column('text', { nullable: true }) software!: string | null;
  @Column('text', { array: true, nullable: true }) supports!: string[] | null;

  /** It has answered 410, and is not called until an admin saves or tests it again. */
  @Column('boolean') gone!: boolean;
  /** In a row, of those that were not one delivery's fault. */
  @Column('int') failures!: number;
  @Column('timestamptz', { nullable: true }) pausedUntil!: Date | null;
  @Column('text', { nullable: true }) lastError!: string | null;
  @Column('timestamptz', { nullable: true }) lastContactAt!: Date | null;
  @Column('timestamptz') createdAt!: Date;
  /** For Discourse: when it last sent an event, and the first turn to call it that is still free. */
  @Column('timestamptz', { nullable: true }) lastEventAt!: Date | null;
  @Column('timestamptz', { nullable: true }) nextCallAt!: Date | null;
}

export type EndpointKey = Pick<EndpointRow, 'forumId' | 'name'>;

/** A forum may be in touch on every page that it serves, and each time need not be a write. */
const CONTACT_PRECISION_MS = 10_000;

export const isStale = (contactAt: Date | null) =>
  Date.now() - (contactAt?.getTime() ?? 0) > CONTACT_PRECISION_MS;

export const HEALTHY = { gone: false, failures: 0, pausedUntil: null, lastError: null };

/** The newest first. The one before a rotation holds for a while, so that neither side need change at an exact moment. */
export function secretsOf({ secret, formerSecret: former }: EndpointRow): string[] {
  return [secret ?? [], former && new Date(former.until) > new Date() ? former.secret : []].flat();
}
