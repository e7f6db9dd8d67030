import { indexBy } from '../../../platform/collections';
import { type Measurement, notOnRecord } from '../../../platform/content/assessment';
import { writtenName } from '../../../rules/attribute-names';
import { type Slot, TRUE, UNKNOWN } from '../../../rules/plan';
import { type Conditional, rulesIn } from '../../../rules/ruleset';
import { type ActionSpec, isAdverse } from '../../../rules/vocabulary';
import { readingOf, Readings } from '../assessments/readings';
import type { Catalogue } from '../catalogue/catalogue';
import { isMonitored, measureUntilDecided } from '../judging/evaluation';
import { NOT_AVAILABLE } from '../judging/explanation';
import type { InspectionRow } from '../log/inspection.entity';
import { isWhole, isWorkedOut } from '../log/logged-values';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';
import { type BacktestGap, BacktestTreatment } from './backtest.types';

const TREATMENTS = Object.values(BacktestTreatment);
export const strengthOf = (treatment: BacktestTreatment) => TREATMENTS.indexOf(treatment);

/** What rules make of an event, for certain and at most. The two differ if a value is not on record. */
export interface Range {
  least: BacktestTreatment;
  most: BacktestTreatment;
}

export interface Rejudged extends Range {
  /** Whether any of the ruleset's own conditionals ran. */
  ran: boolean;
  matching: Conditional[];
  unknown: Conditional[];
  gaps: Omit<BacktestGap, 'count'>[];
}

function treatmentBy(specs: readonly ActionSpec[]): BacktestTreatment {
  const asked: BacktestTreatment[] = specs
    .filter(isAdverse)
    .map(({ verdict }) =>
      verdict && verdict !== 'ALLOW' ? BacktestTreatment[verdict] : BacktestTreatment.FLAG,
    );
  return TREATMENTS.findLast((each) => asked.includes(each)) ?? BacktestTreatment.ALLOW;
}

const specsOf = (conditionals: readonly Conditional[]) =>
  conditionals
    .filter(({ mode }) => mode === 'live')
    .flatMap(({ actions }) => actions.map(({ spec }) => spec));

/** What the rules called for at the time, even if an approval or a breaker then got in the way. */
export function asRecorded({ actions }: InspectionRow, { contentTypes }: Catalogue): Range {
  const specs = actions
    .filter(({ actor }) => !actor)
    .flatMap(
      ({ targetType, action }) =>
        contentTypes.find(({ name }) => name === targetType)?.actions.find(({ name }) => name === action) ??
        [],
    );
  return { least: treatmentBy(specs), most: treatmentBy(specs) };
}

/** Judges a logged event again as things were then. It asks nothing costly, and changes nothing. */
export async function rejudge(row: InspectionRow, ruleset: CompiledRuleset): Promise<Rejudged> {
  const submission = { ...row.submission, context: row.context, past: true };
  const { plan, possible } = ruleset.planFor(row.contentType, row.event, { withBuiltIns: true });
  const readings = new Readings(ruleset, submission, possible, {
    given: onRecord(row, possible, ruleset.catalogue),
  });
  const results = (await isMonitored(submission, ruleset, readings))
    ? plan.results(await measureUntilDecided(plan, readings))
    : [];
  const [matching = [], unknown = []] = [TRUE, UNKNOWN].map((wanted) =>
    results.filter(([, outcome]) => outcome === wanted).map(([conditional]) => conditional),
  );

  const gapsIn = ({ root, skipped }: Conditional) =>
    skipped
      ? []
      : rulesIn(root).flatMap(({ spec, attribute, change }) => {
          const reading = spec ? readings.get({ attribute: spec, change }) : NOT_AVAILABLE;
          if (reading?.value !== null) return [];
          return {
            attribute: writtenName(attribute, change),
            reason: reading.reason ?? 'It is unknown.',
            notOnRecord: !!reading.notOnRecord,
          };
        });
  const open = unknown.filter((conditional) => gapsIn(conditional).some(({ notOnRecord }) => notOnRecord));
  return {
    ran: plan.conditionals.some((each) => !ruleset.builtIns.includes(each)),
    matching,
    unknown,
    gaps: [...indexBy(unknown.flatMap(gapsIn), ({ attribute }) => attribute).values()],
    least: treatmentBy(specsOf(matching)),
    most: treatmentBy(specsOf([...matching, ...open])),
  };
}

/** The logged values, apart from those that depend on the ruleset's settings, which may be what the draft changes. */
function onRecord(
  row: InspectionRow,
  slots: readonly Slot[],
  catalogue: Catalogue,
): Map<string, Measurement> {
  const given = new Map<string, Measurement>();
  for (const { attribute, change } of slots) {
    const { name, random } = attribute;
    if (isWorkedOut(name, catalogue) && !random) continue;
    const logged = readingOf(row.assessments, { attribute: name, change }, row.submission.previous !== null);
    if (logged && isWhole(logged)) given.set(writtenName(name, change), logged);
    else if (random)
      given.set(writtenName(name, change), notOnRecord('It is drawn by chance, and was not drawn then.'));
  }
  return given;
}
