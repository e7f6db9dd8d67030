import { setOwn } from '../../../platform/collections';
import {
  type Match,
  type Measurement,
  type Measurements,
  notOnRecord,
  unknown,
} from '../../../platform/content/assessment';
import { COSTLY } from '../../../platform/content/declaration';
import type { Submission } from '../../../platform/content/submission';
import { splitAttribute, writtenName } from '../../../rules/attribute-names';
import type { Slot } from '../../../rules/plan';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';
import { allAlike, type Assessor } from './assessor';
import { type Source, sourcesOf } from './sources';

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
  const valueIn = (revision: RevisionRole) => {
    const values = records.find((record) => record.name === name && record.revision === revision)?.values;
    // A list may be named "constructor".
    return values && Object.hasOwn(values, own) ? values[own] : undefined;
  };

  const current = valueIn(RevisionRole.CURRENT);
  if (!change || !current || current.value === null) return current;
  const previous = valueIn(RevisionRole.PREVIOUS);
  if (!previous || previous.value === null) return previous;
  return { value: Number(current.value) - Number(previous.value), source: current.source };
}

/** A fallback cannot stand in for a value that may have been known. */
const isSettled = (measurement?: Measurement) => measurement?.value !== null || !!measurement.notOnRecord;

/** For all outside services together. It leaves time for the actions before a waiting client is answered. */
export const OUTSIDE_WAIT_MS = 6000;

export interface ReadingOptions {
  /** Stands in for measuring, in an example or a backtest. */
  given?: ReadonlyMap<string, Measurement>;
  /** What an earlier inspection of the event found. It stays, and is among the records. */
  kept?: readonly AssessmentRecord[];
  /** Called before a slow service is asked. */
  onSlow?: () => void;
}

/** Measures lazily for one inspection. An assessment runs at most once a revision, for all that may be needed of it. */
export class Readings {
  readonly records: AssessmentRecord[];
  private readonly runs = {
    CURRENT: new Map<Assessor, Promise<Measurements>>(),
    PREVIOUS: new Map<Assessor, Promise<Measurements>>(),
  };

  private deadline?: number;

  /** `possible` comes from `ruleset.withNeeds`. */
  constructor(
    private readonly ruleset: CompiledRuleset,
    private readonly submission: Submission,
    private readonly possible: readonly Slot[],
    private readonly options: ReadingOptions = {},
  ) {
    this.records = options.kept?.map((record) => structuredClone(record)) ?? [];
  }

  get({ attribute: { name, unserved }, change }: Slot): Measurement | undefined {
    if (unserved) return unknown(unserved);
    return (
      this.options.given?.get(writtenName(name, change)) ??
      readingOf(this.records, { attribute: name, change }, this.submission.previous !== null)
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

  /** One for each assessor, which measures all that may be needed of it. What is left needs a fallback. */
  async loadSome(slots: readonly Slot[]): Promise<void> {
    const byAssessor = new Map<unknown, Slot>();
    for (const slot of slots) {
      const assessor = slot.change ? slot : this.ruleset.catalogue.assessorsOf(slot.attribute.name)[0];
      if (!byAssessor.has(assessor)) byAssessor.set(assessor, slot);
    }
    await Promise.all(Array.from(byAssessor.values(), (slot) => this.load(slot)));
  }

  /** For an attribute that is the text itself, what matched depends on the rule. */
  addMatches(slot: Slot, matches: readonly Match[] = []): void {
    const reading = this.get(slot);
    if (reading) reading.matches = [...(reading.matches ?? []), ...matches];
  }

  private async measure(attribute: string, revision: RevisionRole): Promise<void> {
    const [, own] = splitAttribute(attribute);
    for (const assessor of this.ruleset.catalogue.assessorsOf(attribute)) {
      if (isSettled((await this.once(assessor, revision))[own])) return;
    }
  }

  private once(assessor: Assessor, revision: RevisionRole): Promise<Measurements> {
    const run = this.runs[revision].get(assessor) ?? this.run(assessor, revision);
    this.runs[revision].set(assessor, run);
    return run;
  }

  private async run(assessor: Assessor, revision: RevisionRole): Promise<Measurements> {
    const { submission } = this;
    const { name, version } = assessor.spec;
    const [wanted, needed] = await Promise.all([
      this.wantedFrom(assessor, revision),
      this.neededBy(assessor),
    ]);
    const content = revision === RevisionRole.PREVIOUS ? submission.previous : submission.content;
    if (assessor.spec.cost >= COSTLY) {
      this.deadline ??= Date.now() + OUTSIDE_WAIT_MS;
      this.options.onSlow?.();
    }
    const request = {
      deadline: this.deadline ?? Date.now() + OUTSIDE_WAIT_MS,
      submission: content === submission.content ? submission : { ...submission, content },
      settings: this.ruleset.settings,
      values: Object.fromEntries(needed.map(([need, { value }]) => [need, value])),
      attributes: [...wanted.keys()],
    };
    const instead = this.insteadOf(
      assessor,
      needed.map(([, reading]) => reading),
    );
    const { measurements, durationMs } = instead
      ? allAlike(request, instead)
      : await assessor.assess(request);

    const isOwn = (each: AssessmentRecord) => each.name === name && each.revision === revision;
    let record = this.records.find(isOwn);
    if (!record) this.records.push((record = { name, version, revision, durationMs: 0, values: {} }));
    record.durationMs = Math.round((record.durationMs + durationMs) * 1000) / 1000;
    const kept = this.options.kept?.find(isOwn)?.values ?? {};
    for (const [own, { isLastResort }] of wanted) {
      const measurement = measurements[own];
      if (measurement && !Object.hasOwn(kept, own) && (isLastResort || isSettled(measurement)))
        setOwn(record.values, own, measurement);
    }
    return measurements;
  }

  /** What every attribute of an assessment comes to, if it must not be asked. */
  private insteadOf({ spec }: Assessor, needed: readonly Measurement[]): Measurement | undefined {
    const { example, past } = this.submission;
    if (example && spec.cost >= COSTLY) return unknown('The example does not give it.');
    if (past && spec.cost >= COSTLY)
      return notOnRecord('It was not logged then, and a backtest asks no slow or paid service.');
    if (past && !spec.replayable)
      return notOnRecord('It was not logged then, and cannot be measured for the past.');
    return needed.find((reading) => reading.notOnRecord || reading.retryInMs !== undefined);
  }

  private neededBy(assessor: Assessor): Promise<(readonly [string, Measurement])[]> {
    return Promise.all(
      this.ruleset
        .needsOf(assessor)
        .map(async ({ name, slot }) => [name, slot ? await this.load(slot) : { value: null }] as const),
    );
  }

  /** A fallback is asked only for what the assessor before it did not know. */
  private async wantedFrom(assessor: Assessor, revision: RevisionRole) {
    const wanted = new Map<string, Source>();
    let earlier: { assessor: Assessor; measurements: Measurements } | undefined;
    for (const source of sourcesOf(this.possible, this.ruleset.catalogue).get(assessor) ?? []) {
      const { own, change, before } = source;
      if (revision === RevisionRole.PREVIOUS && !change) continue;
      if (before && earlier?.assessor !== before)
        earlier = { assessor: before, measurements: await this.once(before, revision) };
      if (!before || !isSettled(earlier?.measurements[own])) wanted.set(own, source);
    }
    return wanted;
  }
}
