import type { EntityManager, Repository } from 'typeorm';
import type { Passage } from '../../../models/passage';
import { sharedLoader } from '../../../platform/async/batching';
import { audit } from '../../../platform/audit/audit';
import { indexBy } from '../../../platform/collections';
import { entityOf, type Submission } from '../../../platform/content/submission';
import { insertRows } from '../../../platform/database/insert-rows';
import { lockKeys } from '../../../platform/database/queries';
import { ApiError } from '../../../platform/errors';
import { LIMITS } from '../../../platform/limits';
import type { Viewer } from '../../../platform/viewer';
import { quoted } from '../../../rules/read/diagnostics';
import { excerpt } from '../../../text/storable';
import { passageIn } from '../assessments/written-passage';
import { modelOf } from '../learning/local-attributes';
import { type InspectionRow, submissionOf } from '../log/inspection.entity';
import { providerOf } from '../providers/protocols/all-protocols';
import type { Providers } from '../providers/providers';
import { CorrectionRow, revisionOf } from './correction.entity';
import { impliedValues } from './implied-values';
import { inspectionsOf, type LoggedScore, scoresIn } from './logged-scores';

const LESSON_LENGTH = 4000;
const LESSON_LINKS = 20;

const FOLLOW_AUTHORS = `
  UPDATE beadle_inspection.correction SET user_id = owner."userId"
  FROM jsonb_to_recordset($1) AS owner("forumId" uuid, "contentType" text, "entityId" text, "userId" text)
  WHERE (forum_id, entity_id, content_type) = (owner."forumId", owner."entityId", owner."contentType")
    AND user_id <> owner."userId"`;

/** Stores what people say of scores, by a decision or outright. Rules' verdicts and members' reports never come here. */
export class Corrections {
  private readonly decisions = sharedLoader(async (batch: readonly Submission[]) => {
    await this.changing(batch, async (manager) => {
      for (const submission of batch) await this.storeDecision(manager, submission);
    });
    return [...batch];
  });

  private readonly authors = sharedLoader(async (batch: readonly Submission[]) => {
    const owners = batch.map((each) => ({ ...revisionOf(each), userId: entityOf(each, 'user') }));
    await this.corrections.query(FOLLOW_AUTHORS, [JSON.stringify(owners)]);
    return [...batch];
  });

  constructor(
    private readonly corrections: Repository<CorrectionRow>,
    private readonly providers: Providers,
    private readonly onChange: () => void,
  ) {}

  /** Repeating it changes nothing. */
  async takeDecision(submission: Submission): Promise<void> {
    if (submission.content && submission.decision && impliedValues(submission, new Map()))
      await this.decisions.load(submission);
  }

  /** A post may be moved under another name, and its lessons must then be erased with that user. */
  async followAuthor(submission: Submission): Promise<void> {
    if (submission.content && submission.event !== 'insert' && !submission.completes)
      await this.authors.load(submission);
  }

  /** Why an attribute of this text cannot be corrected, if it cannot. */
  async objectionTo(
    forumId: string,
    attribute: string,
    logged: LoggedScore | undefined,
  ): Promise<string | undefined> {
    if (modelOf(attribute)) return undefined;
    const { protocol, own = '' } = providerOf(attribute) ?? {};
    if (!protocol?.feedback?.attributes.includes(own)) return `${quoted(attribute)} takes no corrections.`;
    if ((logged?.measurement.value ?? null) === null)
      return `${protocol.title} gave no value of ${quoted(attribute)} for this text.`;
    const channel = await this.providers.channel(forumId, protocol.name);
    return channel?.settings.sendFeedback
      ? undefined
      : `${protocol.title} is off, or is not sent corrections. An admin can change that under Providers.`;
  }

  /** Null takes a correction back, and what a decision taught with it. */
  async set(
    { forumId, actor }: Viewer,
    row: InspectionRow,
    attribute: string,
    value: number | null,
  ): Promise<void> {
    const logged = scoresIn(await inspectionsOf(this.corrections.manager, row)).get(attribute);
    const objection = await this.objectionTo(forumId, attribute, logged);
    if (objection) throw new ApiError('BAD_USER_INPUT', objection);

    await this.changing([row], async (manager) => {
      const submission = submissionOf(row);
      if (value !== null)
        await store(
          manager,
          { ...submission, revision: row.revision, actor },
          { attribute, value, fromDecision: false },
          logged,
        );
      else if (modelOf(attribute)) await manager.delete(CorrectionRow, { ...revisionOf(row), attribute });
      else
        await store(
          manager,
          { ...submission, revision: row.revision, actor },
          { attribute, value: Number(logged?.measurement.value), fromDecision: true },
          logged,
        );
      await audit(manager, {
        ...{
          forumId,
          actor,
          action: 'correctScore',
          boardId: row.boardId,
          userId: row.userId,
          inspectionId: row.id,
        },
        ...{ subjectType: row.contentType, subjectId: row.revision > 0 ? row.entityId : null },
        summary:
          value === null ? `Took back the correction of ${attribute}` : `Corrected ${attribute} to ${value}`,
        details: { attribute, value, was: logged?.measurement.value },
      });
    });
  }

  private async changing(
    subjects: readonly { forumId: string }[],
    change: (manager: EntityManager) => Promise<void>,
  ): Promise<void> {
    await this.corrections.manager.transaction(async (manager) => {
      await lockKeys(
        manager,
        'corrections',
        subjects.map(({ forumId }) => forumId),
      );
      await change(manager);
    });
    this.onChange();
  }

  private async storeDecision(manager: EntityManager, submission: Submission): Promise<void> {
    const logged = scoresIn(await inspectionsOf(manager, submission));
    const implied = impliedValues(submission, logged) ?? new Map<string, number>();
    const stored = indexBy(
      await manager.findBy(CorrectionRow, revisionOf(submission)),
      ({ attribute }) => attribute,
    );
    for (const { attribute, fromDecision } of stored.values()) {
      if (fromDecision && modelOf(attribute) && !implied.has(attribute))
        await manager.delete(CorrectionRow, { ...revisionOf(submission), attribute });
    }
    for (const [attribute, value] of implied) {
      const before = stored.get(attribute);
      if (before && (!before.fromDecision || before.value === value)) continue;
      if (modelOf(attribute) ?? (logged.get(attribute)?.measurement.value ?? null) !== null)
        await store(manager, submission, { attribute, value, fromDecision: true }, logged.get(attribute));
    }
  }
}

async function store(
  manager: EntityManager,
  submission: Submission,
  correction: Pick<CorrectionRow, 'attribute' | 'value' | 'fromDecision'>,
  logged: LoggedScore | undefined,
): Promise<void> {
  const forWhom = modelOf(correction.attribute)
    ? { passage: lessonIn(submission) }
    : { inspectionId: logged?.row.id, believed: Number(logged?.measurement.value), sendAt: new Date(0) };
  const row = {
    ...revisionOf(submission),
    ...correction,
    ...forWhom,
    actor: submission.actor ?? null,
    userId: entityOf(submission, 'user') ?? null,
    correctedAt: new Date(),
  };
  await insertRows(
    manager,
    CorrectionRow,
    [row],
    ['value', 'fromDecision', 'actor', 'correctedAt', 'passage', 'sendAt'],
  );
}

/** What the author quotes is someone else's, unless there is nothing besides. */
function lessonIn(submission: Submission): Passage {
  const own = passageIn(submission, { unquoted: true });
  const { text, links } = own.text.trim() || own.links.length > 0 ? own : passageIn(submission);
  return {
    text: excerpt(text, LESSON_LENGTH),
    links: links.slice(0, LESSON_LINKS).map((url) => excerpt(url, LIMITS.shortTextLength)),
  };
}
