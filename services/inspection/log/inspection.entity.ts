import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import { extended } from '../../../platform/collections';
import type { Submission } from '../../../platform/content/submission';
import type { Verdict } from '../../../rules/vocabulary';
import type { AssessmentRecord } from '../assessments/readings';
import type { ActionRecord } from '../judging/action-records';
import type { StepRecord } from '../judging/chains';

export enum InspectionStatus {
  PENDING = 'PENDING',
  RUNNING = 'RUNNING',
  COMPLETED = 'COMPLETED',
  FAILED = 'FAILED',
}

/** Both the queue and the log: a row waits, is claimed, and stays as the record of what was decided. */
@Entity('inspection')
@Index('inspection_by_forum', ['forumId', 'position'])
@Index('inspection_by_entity', ['forumId', 'contentType', 'entityId', 'position'])
@Index('inspection_by_user', ['forumId', 'userId', 'position'])
@Index('inspection_by_board', ['forumId', 'boardId', 'position'], { where: 'board_id IS NOT NULL' })
@Index('inspection_acted', ['forumId', 'position'], { where: `actions <> '[]'` })
@Index('inspection_failed', ['forumId', 'position'], { where: `status = 'FAILED'` })
@Index('inspection_unfinished', ['forumId', 'position'], { where: 'finished_at IS NULL' })
@Index('inspection_abandoned', ['position'], { where: 'finished_at IS NULL AND abandoned > 0' })
@Index('inspection_claimed', ['claimedBy'], { where: 'claimed_by IS NOT NULL' })
@Index('inspection_unfinished_by_entity', ['forumId', 'contentType', 'entityId', 'position'], {
  where: 'finished_at IS NULL',
})
@Index('inspection_by_age', ['forumId', 'finishedAt'], { where: 'finished_at IS NOT NULL' })
@Index('inspection_to_complete', ['forumId', 'retryAt'], { where: 'retry_at IS NOT NULL' })
export class InspectionRow {
  /** That of its submission, which is why a submission is inspected only once. */
  @PrimaryColumn('uuid') id!: string;
  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') forumId!: string;
  @Column('text') contentType!: string;
  @Column('text') entityId!: string;
  /** Where the entity is now, which decides who sees the inspection. */
  @Column('text', { nullable: true }) boardId!: string | null;
  /** The user that it is about, or who wrote what it is about. */
  @Column('text', { nullable: true }) userId!: string | null;
  @Column('text') event!: string;
  @Column('int') revision!: number;
  @Column('timestamptz') receivedAt!: Date;
  @Column('jsonb') submission!: Omit<Submission, 'context'>;
  /** Of its texts, so that a batch can be kept small. */
  @Column('int', { default: 0 }) length!: number;

  /** Apart from the rest, because the texts in its reports are dropped once their services have them. */
  @Column('jsonb') context!: Submission['context'];

  @Column('text', { default: InspectionStatus.PENDING }) status!: InspectionStatus;
  /** Rises with each claim, so that a worker who has lost its claim cannot write. */
  @Column('int', { default: 0 }) claims!: number;
  /** The claimant's `Signals.sessionId`. */
  @Column('int', { nullable: true }) claimedBy!: number | null;
  /** When the claim lapses, or the next attempt is due. */
  @Column('timestamptz', { default: () => 'now()' }) dueAt!: Date;
  /** How often its claimant has died or hung. */
  @Column('int', { default: 0 }) abandoned!: number;

  /** Only those that waiting will not cure. */
  @Column('int', { default: 0 }) failures!: number;
  @Column('text', { nullable: true }) error!: string | null;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;

  @Column('text', { nullable: true }) verdict!: Verdict | null;
  @Column('int', { nullable: true }) rulesetVersion!: number | null;
  /** Null with a verdict means that it was not monitored. */
  @Column('text', { nullable: true }) outlineId!: string | null;
  @Column('text', { default: '' }) trace!: string;
  @Column('text', { array: true, default: '{}' }) matched!: string[];
  /** Those that matched, apart from criteria that were held already. */
  @Column('text', { array: true, default: '{}' }) hits!: string[];
  @Column('text', { array: true, default: '{}' }) heldByBreaker!: string[];
  /** Until its verdict, a completion has here what it keeps of the inspection before it. */
  @Column('jsonb', { default: [] }) assessments!: AssessmentRecord[];
  @Column('jsonb', { default: [] }) actions!: ActionRecord[];
  @Column('jsonb', { default: [] }) steps!: StepRecord[];
  @Column('text', { array: true, default: '{}' }) loop!: string[];
  /** The submissions of the events that it raised. */
  @Column('jsonb', { default: [] }) raised!: { contentType: string; id: string }[];

  /** The conditionals that an outside service left unknown. */
  @Column('text', { array: true, default: '{}' }) incomplete!: string[];
  /** When to ask for those again. */
  @Column('timestamptz', { nullable: true }) retryAt!: Date | null;
  /** The inspection that ran them once there was an answer. */
  @Column('uuid', { nullable: true }) completionId!: string | null;
}

/** What is stored with the verdict. */
export type Logged = Pick<
  InspectionRow,
  'context' | Exclude<keyof typeof UNDECIDED, 'finishedAt' | 'raised' | 'completionId'>
> & {
  verdict: Verdict;
};

/** A row as it is until its verdict. */
export const UNDECIDED = {
  verdict: null,
  rulesetVersion: null,
  outlineId: null,
  trace: '',
  matched: [],
  hits: [],
  heldByBreaker: [],
  assessments: [],
  actions: [],
  steps: [],
  loop: [],
  raised: [],
  incomplete: [],
  retryAt: null,
  completionId: null,
  finishedAt: null,
} satisfies Partial<InspectionRow>;

export const submissionOf = ({ submission, context }: InspectionRow): Submission =>
  extended(submission, {
    context,
  });
