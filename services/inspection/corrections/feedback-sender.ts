import type { Repository } from 'typeorm';
import { Worker } from '../../../platform/async/worker';
import type { Logger } from '../../../platform/telemetry';
import { Readings } from '../assessments/readings';
import { GIVE_UP_AFTER_MS, nextAttempt } from '../completing/next-attempt';
import { InspectionRow, submissionOf } from '../log/inspection.entity';
import { CLAIM_MS } from '../pipeline/claims';
import { ProviderFailure } from '../providers/protocol';
import { providerOf } from '../providers/protocols/all-protocols';
import type { Providers } from '../providers/providers';
import type { Rulesets } from '../rulesets/rulesets';
import { type CorrectionRow, type Revision, revisionOf } from './correction.entity';

const TABLE = 'beadle_inspection.correction';
const BATCH = 20;

const CLAIM_DUE = `
  UPDATE ${TABLE} SET send_at = now() + interval '${CLAIM_MS} ms'
  WHERE ctid = ANY(ARRAY(SELECT ctid FROM ${TABLE} WHERE send_at <= now() ORDER BY send_at LIMIT ${BATCH} FOR UPDATE SKIP LOCKED))
  RETURNING forum_id AS "forumId", content_type AS "contentType", entity_id AS "entityId", revision, attribute`;

/** Tells providers where they were wrong, and only there. It goes on trying for as long as a completion would. */
export class FeedbackSender {
  readonly worker: Worker;

  constructor(
    private readonly corrections: Repository<CorrectionRow>,
    private readonly providers: Providers,
    private readonly rulesets: Rulesets,
    logger: Logger,
  ) {
    this.worker = new Worker({ name: 'Sending feedback', everyMs: 1000, step: () => this.step() }, logger);
  }

  private async step(): Promise<boolean> {
    const [keys] = await this.corrections.query<[(Revision & { attribute: string })[], number]>(CLAIM_DUE);
    const due = keys.length > 0 ? await this.corrections.findBy(keys) : [];
    await Promise.all(due.map((correction) => this.attempt(correction)));
    return due.length === BATCH;
  }

  private async attempt(correction: CorrectionRow): Promise<void> {
    const { attribute, value, correctedAt } = correction;
    const key = { ...revisionOf(correction), attribute };
    const waitedMs = Date.now() - correctedAt.getTime();
    let sendAt: Date | null = null;
    try {
      if (value !== correction.believed && waitedMs < GIVE_UP_AFTER_MS && (await this.send(correction))) {
        // Another replica may have found a reversal meanwhile, and nothing to send for it.
        await this.corrections.update(key, { believed: value, sendAt: new Date(0) });
      }
    } catch (error) {
      if (!(error instanceof ProviderFailure)) throw error;
      sendAt = nextAttempt(error.retryInMs ?? 0, waitedMs);
    }
    // One that has been changed meanwhile is due again already.
    await this.corrections.update({ ...key, value }, { sendAt });
  }

  /** Asks the same question as the inspection did. False if it is not to be sent, or no longer can be. */
  private async send({ forumId, attribute, value, inspectionId }: CorrectionRow): Promise<boolean> {
    const { protocol, own = '' } = providerOf(attribute) ?? {};
    const channel = protocol && (await this.providers.channel(forumId, protocol.name));
    const row =
      inspectionId && (await this.corrections.manager.findOneBy(InspectionRow, { id: inspectionId }));
    if (!channel?.settings.sendFeedback || !row) return false;

    const { compiled: ruleset } = await this.rulesets.inForce(forumId);
    const { settings } = ruleset;
    const submission = submissionOf(row);
    const slots = (channel.protocol.needs?.(settings) ?? []).flatMap((name) => ruleset.slotNamed(name) ?? []);
    const readings = new Readings(ruleset, submission, slots);
    const values = Object.fromEntries(
      await Promise.all(
        slots.map(async (slot) => [slot.attribute.name, (await readings.load(slot)).value] as const),
      ),
    );
    const [inquiry] = channel.protocol.inquiriesFor({
      submission,
      settings,
      values,
      attributes: [own],
      deadline: Infinity,
    });
    if (!inquiry || 'reason' in inquiry) return false;
    await channel.correct(inquiry.question, own, value);
    return true;
  }
}
