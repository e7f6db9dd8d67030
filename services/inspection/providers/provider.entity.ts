import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** The values are the names of their assessments. */
export enum ProviderName {
  PERSPECTIVE = 'perspective',
  OPEN_AI = 'openAi',
  AKISMET = 'akismet',
  STOP_FORUM_SPAM = 'stopForumSpam',
}

/** What an admin can set. Null is an option that is not set, or that this provider does not have. */
export interface ProviderSettings {
  enabled: boolean;
  baseUrl: string;
  key: string | null;
  timeoutMs: number;
  requestsPerMinute: number;
  batchSize: number | null;
  model: string | null;
  siteUrl: string | null;
  doNotStore: boolean | null;
  sendFeedback: boolean | null;
}

/** One forum's use of one provider. The rate limit and the circuit breaker are here, so that replicas share them. */
@Entity('provider')
export class ProviderRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') name!: ProviderName;
  /** Only those that the admin has given, so that the rest follow the defaults. */
  @Column('jsonb') settings!: Partial<ProviderSettings>;
  /** Rises with each change of the settings. */
  @Column('int') version!: number;

  /** When the requests made so far would have been used up, had they been evenly spaced. */
  @Column('timestamptz', { default: () => 'now()' }) spentUntil!: Date;
  @Column('timestamptz', { default: () => 'now()' }) pausedUntil!: Date;
  /** In a row. */
  @Column('int', { default: 0 }) failures!: number;
  @Column('text', { nullable: true }) lastError!: string | null;
  @Column('timestamptz', { nullable: true }) lastErrorAt!: Date | null;
}

export type AnswerValues = Partial<Record<string, number | boolean>>;

export interface ProviderAnswer {
  values: AnswerValues;
  /** Why a value is missing, if asking again would not help. */
  reason?: string;
  /** The model, if the provider names it. */
  model?: string;
}

@Entity('provider_answer')
@Index('provider_answer_by_expiry', ['expiresAt'])
export class AnswerRow {
  @PrimaryColumn('uuid') forumId!: string;
  /** Of the provider, its address and the question, which is not itself kept. */
  @PrimaryColumn('text') digest!: string;
  @Column('jsonb') answer!: ProviderAnswer;
  @Column('timestamptz') expiresAt!: Date;
}
