import { useBeadle } from '../support/beadle';
import { contract, fixture, jsonLines } from '../support/stories';

const beadle = useBeadle();
const $settings = JSON.parse(fixture('conformance/adrem-settings.json'));
const cases = (name) => jsonLines(fixture(`conformance/${name}.jsonl`));
const asPost = (text, id = '1') => text && { id, ...text, author: { id } };

test.each(cases('adrem-attributes'))(
  "Ad Rem's attributes of $current.content",
  async ({ current, previous, expected }) => {
    const options = { previous: asPost(previous), ruleset: { $settings } };
    expect(await beadle.operator.measure(Object.keys(expected), asPost(current), options)).toEqual(expected);
  },
);

test.each(cases('adrem-rulesets'))("Ad Rem's actions for ruleset %#, tried and submitted", async (each) => {
  const { ruleset, current, previous, actions } = each;
  const source = JSON.stringify({ $settings, ...ruleset });
  const trial = await beadle.operator.ask(contract.TryPost, {
    ruleset: source,
    input: asPost(current),
    previous: asPost(previous),
  });
  expect(trial.actions).toEqual(actions);

  const forum = await beadle.newForum(source);
  if (previous) await forum.submit(asPost(previous));
  const inspection = await forum.submit(asPost(current));
  expect(inspection.actions.map(({ name }) => name)).toEqual(actions);
  expect(inspection.verdict).toBe(trial.verdict);
});

test.each(cases('wedge-filters'))(
  "Wedge's actions for filters %#, tried and screened",
  async ({ xml, input, actions }) => {
    const { ruleset } = await beadle.operator.ask(contract.ConvertRules, { format: 'WEDGE', source: xml });
    const trial = await beadle.operator.ask(contract.TryPost, { ruleset, input });
    expect(trial.actions.toSorted()).toEqual(actions);

    const forum = await beadle.newForum(ruleset);
    expect(await forum.ask(contract.ScreenPost, { input })).toMatchObject({ verdict: trial.verdict });
  },
);

test.each(cases('word-lists'))('word lists: $why', async ({ list, format, content, count }) => {
  const ruleset = { $settings: { lists: { test: list } } };
  expect(await beadle.operator.measure(['words:test'], asPost({ format, content }), { ruleset })).toEqual({
    'words:test': count,
  });
});
