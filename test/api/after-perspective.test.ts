import { backtest } from '../support/backtests';
import { useBeadle } from '../support/beadle';
import { closeStandIns, connect, ON_LOOPBACK } from '../support/providers';
import { contract, post, when } from '../support/stories';

const beadle = useBeadle(ON_LOOPBACK);
afterEach(closeStandIns);

const RUDE = 'You are a stupid fucking idiot.';
const TRACE = 'trace { name result nodes { attribute { name value reason source } } }';

const from = (perspectiveSource, threshold = 0.8) => ({
  $settings: { perspectiveSource },
  post: [
    when(['perspective:TOXICITY', '>=', threshold], ['unapprove']),
    when(['perspective:FLIRTATION', '>=', 0.99], ['report']),
  ],
});
const valuesIn = ({ trace }) => trace.slice(-2).map(({ nodes }) => nodes[1].attribute);
const validate = (forum, ruleset) => forum.ask(contract.ValidateRuleset, { source: JSON.stringify(ruleset) });

test('one setting chooses the source, and the trace names it', async () => {
  const forum = await beadle.newForum();
  const perspective = await connect(forum, 'PERSPECTIVE');
  const openAi = await connect(forum, 'OPEN_AI');
  const seen = {};
  for (const source of [undefined, 'perspective', 'openAi']) {
    await forum.publish(from(source));
    const inspection = await forum.submit(post(`${source}`, RUDE), TRACE);
    expect(inspection.verdict).toBe('HOLD');
    seen[source ?? 'default'] = valuesIn(inspection);
  }

  const toxicity = (source) => ({ name: 'perspective:TOXICITY', source });
  const lacking = (title) => ({
    name: 'perspective:FLIRTATION',
    value: null,
    reason: `It has no equivalent in ${title}.`,
  });
  expect(seen).toMatchObject({
    default: [toxicity(expect.stringMatching(/^Local toxicity model/)), lacking('the local models')],
    perspective: [toxicity(`${perspective.host}, in place of Perspective`), { value: 0.93 }],
    openAi: [
      toxicity(expect.stringContaining(`${openAi.host}, in place of OpenAI moderation`)),
      lacking('an OpenAI-compatible endpoint'),
    ],
  });
  expect([perspective.requests.length, openAi.requests.length]).toEqual([1, 1]);
});

test('served locally, an attribute is its stand-in under another name', async () => {
  const values = await beadle.operator.measure(
    ['perspective:TOXICITY', 'local:toxicity', 'perspective:SPAM', 'local:spam', 'perspective:INCOHERENT'],
    post('1', RUDE),
  );
  const [toxicity, localToxicity, spam, localSpam, incoherent] = Object.values(values);

  expect([toxicity, spam, incoherent]).toEqual([localToxicity, localSpam, null]);
  expect(toxicity).toBeGreaterThan(spam);
});

test('validation warns of what has no equivalent, and of a source that is off', async () => {
  const forum = await beadle.newForum();
  const codes = async (source) =>
    (await validate(forum, from(source))).map(({ severity, code }) => `${severity} ${code}`);

  expect(await validate(forum, from('local'))).toMatchObject([
    {
      severity: 'WARNING',
      code: 'NO_EQUIVALENT',
      message: expect.stringContaining('"perspective:FLIRTATION" is always unknown'),
    },
  ]);
  expect(await codes('openAi')).toEqual(['WARNING PROVIDER_OFF', 'WARNING NO_EQUIVALENT']);
  expect(await codes('perspective')).toEqual(['WARNING PROVIDER_OFF']);
  expect((await validate(forum, from('openai')))[0]).toMatchObject({
    severity: 'ERROR',
    message: expect.stringContaining('Did you mean "openAi"?'),
  });
});

test('an example gives the score under the name that the rule uses, whatever serves it', async () => {
  const examples = [{ values: { 'perspective:TOXICITY': 0.9 }, matches: true }];
  for (const perspectiveSource of ['local', 'perspective', 'openAi']) {
    const ruleset = {
      $settings: { perspectiveSource },
      post: [when(['perspective:TOXICITY', '>=', 0.8], ['report'], { examples })],
    };
    expect(await (await beadle.newForum()).publish(ruleset)).toEqual({ version: 1 });
  }
});

test("a backtest of the switch scores the past with the new source, never with the old one's logged values", async () => {
  const forum = await beadle.newForum(from('perspective'));
  const perspective = await connect(forum, 'PERSPECTIVE');
  const openAi = await connect(forum, 'OPEN_AI');
  // The stand-in knows one insult only.
  await forum.submitAll([
    post('both', RUDE),
    post('local only', 'Fuck you, you stupid piece of shit.'),
    post('neither', 'Thanks for the recipe.'),
  ]);

  expect((await backtest(forum, from('local'))).changes).toEqual({ 'local only': 'NEWLY_CAUGHT' });
  expect((await backtest(forum, from('perspective', 0.95))).changes).toEqual({ both: 'NEWLY_ALLOWED' });
  expect((await backtest(forum, from('openAi'))).gaps).toContainEqual(
    expect.objectContaining({ attribute: 'openAi:abuse', notOnRecord: true, count: 3 }),
  );
  expect([perspective.requests.length, openAi.requests.length]).toEqual([3, 0]);
});

test('a shadow conditional logs an outside source, so that the switch to it can be backtested', async () => {
  const live = from('perspective');
  const forum = await beadle.newForum({
    ...live,
    post: [...live.post, when(['openAi:abuse', '>=', 0.5], ['report'], { mode: 'shadow' })],
  });
  await connect(forum, 'PERSPECTIVE');
  await connect(forum, 'OPEN_AI');
  await forum.submit(post('1', RUDE));

  expect((await backtest(forum, from('openAi'))).counts).toMatchObject({
    judged: 1,
    newlyAllowed: 0,
    uncertain: 0,
  });
  expect((await backtest(forum, from('openAi', 0.95))).changes).toEqual({ 1: 'NEWLY_ALLOWED' });
});
