import { offlineServices } from '../gateway/offline';
import { createLogger } from '../platform/telemetry';
import { verdictOf } from '../rules/decision';
import { Plan, TRUE, type Values } from '../rules/plan';
import { readRuleset } from '../rules/read/read-ruleset';
import type { Action, Conditional, Ruleset } from '../rules/ruleset';
import type { AttributeSpec, Verdict } from '../rules/vocabulary';
import { Catalogue } from '../services/inspection/catalogue/catalogue';
import { rounded } from './measure';
import type { BenchPost } from './posts';
import { jsonLogic, jsonRules } from './rule-peers';
import { type GivenValues, givenValues } from './rule-values';
import { checkAgreement, ratesInTurns, tallying } from './turns';

/** One post's values, in the form that each side takes: Beadle a list, and the peers an object. */
interface Case {
  bySlot: Values;
  byName: GivenValues;
}

export interface RulesContest {
  cases: Case[];
  /** Each side gives the conditionals that match. */
  beadle: (given: Case) => Conditional[];
  jsonLogicEngine: (given: Case) => Conditional[];
  jsonRulesEngine: (given: Case) => Promise<Conditional[]>;
}

/** The catalogue has these only where there is a database. */
const STORED_ATTRIBUTES = [
  'local:spam',
  'local:toxicity',
  'waves:duplicateAuthors',
  'waves:domainAuthors',
].map((name): AttributeSpec => ({
  name,
  description: name,
  type: 'NUMBER',
  about: null,
  cost: 5,
  parameters: ['window?'],
}));

/** Verdicts for a second of processor time, from attribute values that are already known. */
export async function rulesVsEngines(posts: readonly BenchPost[], rulesetSource: string) {
  const contest = await rulesContest(posts, rulesetSource);
  const matchesCompared = await checkRules(contest);
  const stops = (matching: Conditional[]) => Number(verdictFor(matching) !== 'ALLOW');
  const rates = await ratesInTurns(contest.cases, {
    beadle: tallying((given) => stops(contest.beadle(given))),
    jsonLogicEngine: tallying((given) => stops(contest.jsonLogicEngine(given))),
    async jsonRulesEngine(cases) {
      let stopped = 0;
      for (const given of cases) stopped += stops(await contest.jsonRulesEngine(given));
      return stopped;
    },
  });
  return {
    ratio: rounded(rates.beadle / rates.jsonLogicEngine),
    beadlePerSecond: rates.beadle,
    jsonLogicEnginePerSecond: rates.jsonLogicEngine,
    jsonRulesEnginePerSecond: rates.jsonRulesEngine,
    matchesCompared,
  };
}

/** Every side evaluates every conditional, whatever its events. */
export async function rulesContest(
  posts: readonly BenchPost[],
  rulesetSource: string,
): Promise<RulesContest> {
  const { conditionals, settings } = await validRuleset(rulesetSource);
  const plan = new Plan(conditionals);
  const names = plan.slots.map(({ attribute }) => attribute.name);
  const cases = givenValues(posts, settings).map((values) => {
    const missing = names.find((name) => !(name in values));
    if (missing) throw new Error(`The benchmark has no values for ${missing}.`);
    // Parsed JSON is the kind of object that is quickest to read.
    const byName = JSON.parse(JSON.stringify(values)) as GivenValues;
    return { byName, bySlot: names.map((name) => byName[name]) };
  });

  const [logic, rules] = [jsonLogic(conditionals), jsonRules(conditionals)];
  function those(matches: readonly boolean[]): Conditional[] {
    const matching: Conditional[] = [];
    for (let at = 0; at < matches.length; at++)
      if (matches[at]) matching.push(conditionals[at] as Conditional);
    return matching;
  }
  return {
    cases,
    beadle({ bySlot }) {
      const matching: Conditional[] = [];
      for (const result of plan.results(bySlot)) {
        if (result[1] === TRUE) matching.push(result[0]);
      }
      return matching;
    },
    jsonLogicEngine: ({ byName }) => those(logic(byName)),
    jsonRulesEngine: async ({ byName }) => those(await rules(byName)),
  };
}

/** Throws unless the same conditionals match each post on all sides, from which the verdict follows. Returns how many matched. */
export async function checkRules({ cases, beadle, jsonLogicEngine, jsonRulesEngine }: RulesContest) {
  const namesOf = (matching: Conditional[]) => matching.map(({ name }) => name);
  const ours = cases.map(beadle).map(namesOf);
  checkAgreement('json-logic-engine', ours, cases.map(jsonLogicEngine).map(namesOf));
  const theirs: string[][] = [];
  for (const given of cases) theirs.push(namesOf(await jsonRulesEngine(given)));
  return checkAgreement('json-rules-engine', ours, theirs);
}

function verdictFor(matching: readonly Conditional[]): Verdict {
  const asked: Action[] = [];
  for (const { mode, actions } of matching) if (mode === 'live') asked.push(...actions);
  return verdictOf(asked);
}

async function validRuleset(source: string): Promise<Ruleset> {
  const catalogue = await Catalogue.learn(
    await offlineServices(),
    'inspection',
    [],
    [],
    createLogger('warn'),
  );
  const { ruleset, diagnostics } = readRuleset(source, {
    contentTypes: catalogue.contentTypes,
    attributes: [...catalogue.attributes, ...STORED_ATTRIBUTES],
  });
  const [problem] = diagnostics.inSourceOrder();
  if (!ruleset || problem) throw new Error(`The benchmark's ruleset has a problem: ${problem?.message}`);
  return ruleset;
}
