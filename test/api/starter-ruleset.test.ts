import { parse } from 'jsonc-parser';
import { useBeadle } from '../support/beadle';
import { post, times } from '../support/stories';

const beadle = useBeadle();

const SPAM = 'Check out my channel and subscribe, win a free gift card at http://prizes.example/now';
const newcomer = (id, text) => post(id, text, { author: { id, postCount: 0 } });
const member = (id, text) => post(id, text, { author: { id, postCount: 200 } });
const actionsOf = (inspections) => inspections.map(({ actions }) => actions.map(({ name }) => name).join());

test('a new forum starts with a sound ruleset that only ever holds and reports', async () => {
  const { source, ...rest } = await (
    await beadle.newForum()
  ).ask('{ ruleset { source version publishedAt diagnostics { code } } }');
  const { $settings, ...conditionals } = parse(source);

  expect(rest).toEqual({ version: 0, publishedAt: null, diagnostics: [] });
  expect($settings.wordFilters).not.toEqual([]);
  expect(
    new Set(
      Object.values(conditionals).flatMap((list) =>
        list.flatMap(({ actions }) => actions.map((one) => one.action ?? one)),
      ),
    ),
  ).toEqual(new Set(['unapprove', 'report']));
});

test("it holds a newcomer's spam, reports a member's, reports abuse, and leaves the rest", async () => {
  const inspections = await (
    await beadle.newForum()
  ).submitAll([
    newcomer('1', SPAM),
    member('2', SPAM),
    member('3', 'You are a stupid fucking idiot.'),
    member(
      '4',
      `[quote]${SPAM} You are a stupid fucking idiot.[/quote] I have told the moderators about this one.`,
    ),
    newcomer(
      '5',
      'Hello all. My first batch is still cloudy after two weeks. Should I wait, or cold crash it?',
    ),
    newcomer(
      '6',
      'The history of the style is told well at https://en.wikipedia.org/wiki/Porter_(beer) in the second section.',
    ),
    newcomer('7', 'Hallo zusammen, ich bin neu hier und freue mich auf den Austausch mit euch allen.'),
  ]);

  expect(actionsOf(inspections)).toEqual(['unapprove', 'report', 'report', '', '', '', '']);
});

test('it holds a wave of one harmless-looking text from its fourth post, but no wave of thanks', async () => {
  const forum = await beadle.newForum();
  const wave = (text) => forum.submitAll(times(5, (n) => newcomer(`${text.length} ${n}`, text)));

  expect(
    actionsOf(await wave('That is a very interesting point, and I had never thought about it in that way.')),
  ).toEqual(['', '', '', 'unapprove', 'unapprove']);
  expect(actionsOf(await wave('Thanks, that helped!'))).toEqual(['', '', '', '', '']);
});

test("it reports members' doubtful links to one site from the fourth author, but no plain citations", async () => {
  const forum = await beadle.newForum();
  const wave = (site, texts) =>
    forum.submitAll(texts.map((text, n) => member(`${site} ${n}`, `${text} https://${site}/${n}`)));

  const cited = await wave('maltings.example', [
    'The kilning temperatures for a Munich malt are in the second table of',
    'Lager yeast ferments more slowly in the cold, as the experiment shows at',
    'My water was too hard for a pilsner, according to the calculator at',
    'Porter is older than stout, and the history of both is told well at',
  ]);
  const doubtful = await wave(
    'gadgets.example',
    times(4, () => 'I bought mine from this shop'),
  );

  expect(actionsOf(cited)).toEqual(['', '', '', '']);
  expect(actionsOf(doubtful)).toEqual(['', '', '', 'report']);
});
