import fc from 'fast-check';
import { completionsAt } from '../../dashboard/src/rules/editor/completion';
import { addConditional, changeAttribute } from '../../dashboard/src/rules/language/changes';
import { CONDITIONAL, CRITERION, SETTINGS } from '../../dashboard/src/rules/language/glossary';
import { EVERY_OPERATOR, shapeOf } from '../../dashboard/src/rules/language/operators';
import { OPERATORS } from '../../rules/operators';
import { useBeadle } from '../support/beadle';

const beadle = useBeadle();
let catalogue;

beforeAll(async () => {
  ({ contentTypes: catalogue } = await beadle.operator.ask(`{ catalogue { contentTypes {
    name description hasCriteria events { name description byDefault }
    attributes { name description type aliases forms operators }
    actions { name description settings { name description type required default } }
  } } }`));
});

const at = (marked) => completionsAt(marked.replace('|', ''), marked.indexOf('|'), catalogue);
const labels = (marked) => at(marked)?.suggestions.map(({ label }) => label) ?? [];
const inRule = (rule, type = 'post') => `{ "${type}": [{ "rules": [{ "all": [{ "not": [${rule}] }] }] }] }`;
const inConditional = (text, type = 'post') => `{ "${type}": [{ ${text} }] }`;

function accept(marked, label) {
  const { from, to, suggestions } = at(marked);
  const { text, caret = text.length } = suggestions.find((each) => each.label === label);
  const source = marked.replace('|', '');
  return `${source.slice(0, from)}${text.slice(0, caret)}|${text.slice(caret)}${source.slice(to)}`;
}

describe("the editor's completion", () => {
  test('offers the properties that are not there yet', () => {
    expect(labels('{ "post": [], | }')).toEqual(['$settings', 'user']);
    expect(labels(inConditional('"name": "x", "|"'))).toEqual(Object.keys(CONDITIONAL).slice(1));
    expect(labels(inConditional('|', 'user'))).toContain('onGain');
    expect(labels(inRule('{ | }'))).toEqual(['all', 'any', 'not']);
  });

  test('knows every property that the ruleset schema has', async () => {
    const { properties } = await beadle.operator.ask('{ rulesetSchema }');
    const known = (glossary) => expect.arrayContaining(Object.keys(glossary));
    expect(Object.keys(SETTINGS)).toEqual(known(properties.$settings.properties));
    expect(Object.keys({ ...CONDITIONAL, ...CRITERION })).toEqual(known(properties.user.items.properties));
  });

  test("offers the attributes within the content type's reach, with what they mean", () => {
    expect(at(inRule('["|"]')).suggestions).toContainEqual(
      expect.objectContaining({
        label: 'text:title',
        detail: 'text',
        description: 'Title. The subject line.',
      }),
    );
    expect(labels(inRule('["|"]', 'user'))).toContain('user:postCount(30d)');
    expect(labels(inRule('["|"]', 'user'))).not.toContain('text:title');
    expect(labels(inRule('["Δ|"]'))).toContain('Δlinks:count');
    expect(labels(inRule('["Δ|"]'))).not.toContain('Δtext:title');
  });

  test("offers the ruleset's own lists, wherever they are defined", () => {
    const source = inRule('["words:|"]').replace(/}$/, ', "$settings": { "lists": { "pills": {} } } }');
    expect(labels(source).filter((label) => label.startsWith('words:'))).toEqual([
      'words:pills',
      'words:pills(unquoted)',
    ]);
  });

  test("offers the operators and values that fit the attribute's type", () => {
    expect(labels(inRule('["post:startsThread", "|"]'))).toEqual(['=', '!=']);
    expect(labels(inRule('["Δcore:wordfilterMatches", |]'))).toEqual([
      '<',
      '<=',
      '>',
      '>=',
      '=',
      '!=',
      'between',
      'in',
    ]);
    expect(labels(inRule('["post:startsThread", "=", |]'))).toEqual(['true', 'false']);
    expect(labels(inRule('["user:groups", "containsAny", ["|"]]'))).toEqual([]);
  });

  test('offers events, modes, actions and their settings', () => {
    expect(labels(inConditional('"events": ["insert", "|"]'))).toContain('report');
    expect(labels(inConditional('"mode": |'))).toEqual(['live', 'shadow', 'off']);
    expect(labels(inConditional('"actions": ["|"]'))).toContain('user:warn');
    expect(labels(inConditional('"onLoss": [{ "action": "|" }]', 'user'))).toContain('warn');
    const warning = (settings) =>
      inConditional(`"actions": [{ "with": { ${settings} }, "action": "user:warn" }]`);
    expect(labels(warning('"points": 1, |'))).toEqual(['expires', 'reason']);
    expect(labels(warning('"expires": "|"'))).toContain('never');
  });

  test("offers each source of Perspective's scores that the ruleset schema has", async () => {
    const { properties } = await beadle.operator.ask('{ rulesetSchema }');
    expect(labels('{ "$settings": { "perspectiveSource": "|" } }')).toEqual(
      properties.$settings.properties.perspectiveSource.enum,
    );
  });

  test('replaces the whole word, and no more than was typed of unclosed text', () => {
    expect(accept(inRule('["li|nk", ">", 1]'), 'links:count')).toBe(inRule('["links:count"|, ">", 1]'));
    expect(accept(inConditional('"mode": "sh|'), 'shadow')).toBe(inConditional('"mode": "shadow"|'));
    expect(accept(inConditional('ev|'), 'events')).toBe(inConditional('"events": [|]'));
    expect(accept(inConditional('"ev|": []'), 'events')).toBe(inConditional('"events"|: []'));
  });

  test('is silent in comments, in free text and after a value', () => {
    for (const text of ['// |\n', '/* | */', '"name": "|"', '"mode": "live"|', '"rules": [] |'])
      expect(labels(inConditional(text))).toEqual([]);
  });

  test('copes with a ruleset that is cut anywhere', () => {
    const whole = inRule('["text:title", /* a */ "in", ["x\\""], { "ignoreCase": true }] // b\n');
    fc.assert(
      fc.property(fc.nat(whole.length), fc.nat(20), (offset, cut) => {
        const source = whole.slice(0, offset) + whole.slice(offset + cut);
        const { from, to } = completionsAt(source, offset, catalogue) ?? { from: offset, to: offset };
        expect([0, from, offset, to, source.length]).toEqual(
          [0, from, offset, to, source.length].sort((a, b) => a - b),
        );
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

test("the form's rule for any attribute is one that the server knows", async () => {
  const [post] = catalogue;
  let source = '{}';
  post.attributes
    .filter(({ name, type }) => type !== 'DOMAINS' && !name.startsWith('words:'))
    .forEach((attribute, index) => {
      source = addConditional(post, [])(source);
      source = changeAttribute(['post', index, 'rules', 0, 'all', 0], undefined, attribute)(source);
    });
  const found = await beadle.operator.ask(
    'query ($source: String!) { validateRuleset(source: $source) { severity code } }',
    { source },
  );
  expect(source).toContain('["user:eventCount(login)", ">=", 1]');
  expect(found.filter(({ severity, code }) => severity === 'ERROR' || code.startsWith('UNKNOWN'))).toEqual(
    [],
  );
});

test('the form knows what every operator takes', () => {
  expect(EVERY_OPERATOR.map((name) => [name, shapeOf(name)]).sort()).toEqual(
    Object.entries(OPERATORS)
      .map(([name, { takes }]) => [name, takes])
      .sort(),
  );
});
