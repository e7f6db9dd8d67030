import { useBeadle } from '../support/beadle';
import { phpTest, StandIn } from '../support/php';
import { post, when } from '../support/stories';

const beadle = useBeadle();

const SOURCE = JSON.stringify({
  post: [
    when(['core:wordfilterCount', '>=', '2'], ['softDelete', 'user:warn', 'user:moderatePosts']),
    when(['core:triggerWordsCount', '>=', '1'], ['user:ban']),
    when(['Δcore:mycodeLinkCount', '>=', '1'], ['report'], { events: ['update'] }),
  ],
});
const SETTINGS = {
  adrem_ruleset: SOURCE,
  adrem_assessment_core_trigger_words: 'żurek\r\n\r\n free money \n',
  adrem_assessment_core_link_exception_hosts: 'forum.example',
  adrem_contententity_post_monitored_forums: '2,5',
  adrem_monitored_groups: '-1',
  adrem_contententity_user_warning_type_id: '4',
  adrem_contententity_user_moderation_time: '5400',
  adrem_contententity_user_ban_time: '14-0-0',
};
const WORD_FILTERS = [
  { badword: 'heck*', regex: '0' },
  { badword: 'd[a4]rn', regex: '1' },
];
const WARNING_TYPES = { 4: { title: 'Foul language', points: '3', expirationtime: '604800' } };

const convert = (settings = {}, source = SOURCE) =>
  new StandIn().call('convert', source, { ...SETTINGS, ...settings }, WORD_FILTERS, WARNING_TYPES);

phpTest("an imported ruleset acts with Ad Rem's settings and the word filters", async () => {
  const { forum, board } = await StandIn.connected(beadle);
  const { ruleset, notes } = await convert();
  expect(notes).toEqual(['word_filters', 'log']);
  expect(await board.call('import', forum.token, ruleset, 0)).toMatchObject({ version: 1 });

  const actionsOn = async (id, content, boardId = '2') =>
    (await forum.submit(post(id, content, { boardId }), 'actions { settings }')).actions;
  expect(await actionsOn('1', 'hecking d4rn')).toMatchObject([
    { name: 'softDelete' },
    { name: 'user:warn', settings: { points: 3, expires: '7d', reason: 'Foul language' } },
    { name: 'user:moderatePosts', settings: { expires: '90m' } },
  ]);
  expect(await actionsOn('2', 'Żurek')).toMatchObject([{ name: 'user:ban', settings: { expires: '14d' } }]);
  expect(await actionsOn('3', 'free money', '9')).toEqual([]);
  await actionsOn('4', 'hello');
  expect(await actionsOn('4', 'https://forum.example/')).toEqual([]);
  expect(await actionsOn('4', 'https://shop.example/')).toMatchObject([{ name: 'report' }]);
});

phpTest.each([
  ['---', 'never', []],
  ['0-2-0', '60d', ['ban_months']],
  ['0-0-1', '365d', []],
  ['soon', undefined, ['no_ban_time']],
])('a ban time of %s becomes %s', async (time, expires, expectedNotes) => {
  const { ruleset, notes } = await convert({ adrem_contententity_user_ban_time: time });

  expect(JSON.parse(ruleset).post[1].actions[0].with?.expires).toBe(expires);
  expect(notes.filter((note) => note.includes('ban'))).toEqual(expectedNotes);
});

phpTest('choosing no group monitors nobody, as in Ad Rem', async () => {
  const { $settings } = JSON.parse((await convert({ adrem_monitored_groups: '' })).ruleset);

  expect($settings).toMatchObject({ monitoredGroups: [], monitoredBoards: ['2', '5'] });
});

phpTest('a pasted ruleset converts without Ad Rem, and the notes say what is missing', async () => {
  const source = { post: [when(['perspective:TOXICITY', '>', '0.9'], ['user:warn'])] };
  const { ruleset, notes } = await new StandIn().call('convert', `\uFEFF${JSON.stringify(source)}`, {});

  expect(JSON.parse(ruleset)).toEqual({ $settings: {}, ...source });
  expect(notes).toEqual(['no_warning_type', 'no_settings', 'perspective', 'log']);
});

phpTest('what is malformed is left for Beadle to point out, and what is no object is refused', async () => {
  const odd = { post: [7, { actions: 'report' }, { rules: {}, actions: [null] }], user: {} };
  expect(JSON.parse((await convert({}, JSON.stringify(odd))).ruleset)).toMatchObject(odd);

  expect(await convert({}, '{ "post": [')).toEqual({ failure: 'Syntax error' });
  expect(await convert({}, '[]')).toEqual({ failure: 'It does not begin with {' });
});

phpTest("an import replaces neither another forum's rules nor a version that was not shown", async () => {
  const { forum, board } = await StandIn.connected(beadle, { post: [] });
  const other = await beadle.newForum();
  const { ruleset } = await convert();

  expect((await board.call('import', other.token, ruleset, 0)).failure).toContain(`"${other.name}"`);
  expect((await board.call('import', forum.token, ruleset, 0)).failure).toMatch(/version 1/i);
  expect(await forum.ask('{ ruleset { version } }')).toEqual({ version: 1 });
});
