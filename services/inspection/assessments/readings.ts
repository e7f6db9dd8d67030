import { type Measurement, type Measurements, unknown } from '../../../platform/content/assessment';
import type { Slot } from '../../../rules/plan';
import { splitAttribute } from '../../../rules/vocabulary';
import type { Catalogue } from '../catalogue/catalogue';
import type { AssessmentRequest, Assessor } from './assessor';

export enum RevisionRole {
  CURRENT = 'CURRENT',
  PREVIOUS = 'PREVIOUS',
}

/** What one assessment found for one revision, as the log keeps it. */
export interface AssessmentRecord {
  name: string;
  version: string;
  revision: RevisionRole;
  durationMs: number;
  values: Measurements;
}

/** The value that a rule compares. Undefined if it has not been measured. */
export function readingOf(
  records: readonly AssessmentRecord[],
  { attribute, change }: { attribute: string; change: boolean },
  hasPrevious: boolean,
): Measurement | undefined {
  if (change && !hasPrevious) return unknown('There is no previous revision to compare with.');
  const [name, own] = splitAttribute(attribute);
  const valueIn = (revision: RevisionRole) =>
    records.find((record) => record.name === name && record.revision === revision)?.values[own];

  const current = valueIn(RevisionRole.CURRENT);
  if (!change || !current || current.value === null) return current;
  const previous = valueIn(RevisionRole.PREVIOUS);
  if (!previous || previous.value === null) return previous;
  return { value: Number(current.value) - Number(previous.value) };
}

/** Measures lazily for one inspection. An assessment runs at most once a revision, for all that may be needed of it. */
export class Readings {
  readonly records: AssessmentRecord[] = [];
  private readonly runs = {
    CURRENT: new Map<Assessor, Promise<Measurements>>(),
    PREVIOUS: new Map<Assessor, Promise<Measurements>>(),
  };

  constructor(
    private readonly catalogue: Catalogue,
    private readonly request: AssessmentRequest,
    private readonly possible: readonly Slot[],
  ) {}

  get({ attribute, change }: Slot): Measurement | undefined {
    return readingOf(
      this.records,
      { attribute: attribute.name, change },
      this.request.submission.previous !== null,
    );
  }

  async load(slot: Slot): Promise<Measurement> {
    const revisions = slot.change ? Object.values(RevisionRole) : [RevisionRole.CURRENT];
    if (!this.get(slot))
      await Promise.all(revisions.map((revision) => this.measure(slot.attribute.name, revision)));
    const reading = this.get(slot);
    if (!reading) throw new Error(`The assessment gave no value for ${slot.attribute.name}.`);
    return reading;
  }

  private async measure(attribute: string, revision: RevisionRole): Promise<void> {
    const [, own] = splitAttribute(attribute);
    for (const assessor of this.catalogue.assessorsOf(attribute)) {
      if ((await this.once(assessor, revision))[own]?.value !== null) return;
    }
  }

  private once(assessor: Assessor, revision: RevisionRole): Promise<Measurements> {
    const run = this.runs[revision].get(assessor) ?? this.run(assessor, revision);
    this.runs[revision].set(assessor, run);
    return run;
  }

  private async run(assessor: Assessor, revision: RevisionRole): Promise<Measurements> {
    const wanted = await this.wantedFrom(assessor, revision);
    const { submission, settings } = this.request;
    const content =
      revision === RevisionRole.PREVIOUS && submission.previous ? submission.previous : submission.content;
    const { measurements, durationMs } = await assessor.assess({
      submission: { ...submission, content },
      settings,
      attributes: [...wanted.keys()],
    });

    const { name, version } = assessor.spec;
    let record = this.records.find((each) => each.name === name && each.revision === revision);
    if (!record) this.records.push((record = { name, version, revision, durationMs: 0, values: {} }));
    record.durationMs = Math.round((record.durationMs + durationMs) * 1000) / 1000;
    for (const [own, measurement] of Object.entries(measurements)) {
      if (measurement.value !== null || wanted.get(own)?.isLastResort) record.values[own] = measurement;
    }
    return measurements;
  }

  /** A fallback is asked only for what the assessor before it did not know. */
  private async wantedFrom(assessor: Assessor, revision: RevisionRole) {
    const wanted = new Map<string, { isLastResort: boolean }>();
    for (const { attribute, change } of this.possible) {
      const chain = this.catalogue.assessorsOf(attribute.name);
      const place = chain.indexOf(assessor);
      if (place === -1 || (revision === RevisionRole.PREVIOUS && !change)) continue;
      const [, own] = splitAttribute(attribute.name);
      const before = chain[place - 1];
      if (before && (await this.once(before, revision))[own]?.value !== null) continue;
      wanted.set(own, { isLastResort: place === chain.length - 1 });
    }
    return wanted;
  }
}
