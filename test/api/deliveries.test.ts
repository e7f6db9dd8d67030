import { useBeadle } from '../support/beadle';
import { acknowledge, deliveriesOf, drain, openFeed, resend, take } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { report, review, undo } from '../support/moderation';
import { ALWAYS, onWord, post, when } from '../support/stories';

// What a forum is told. How that gets there is in feed.test.ts and webhooks.test.ts.
const beadle = useBeadle();

async function connected(ruleset) {
  const forum = await beadle.newForum(ruleset);
  await openFeed(forum);
  return forum;
}

const told = async (forum) => (await drain(forum)).map(({ type, targetId }) => `${type} ${targetId}`).sort();
const by = (id, more = {}) => ({ author: { id, ...more } });
const action = (name, settings) => ({ action: name, with: settings });
const hoursUntil = ({ expiresAt }) => Math.round((Date.parse(expiresAt) - Date.now()) / 3_600_000);

describe('a rule', () => {
  test('sends each action with its settings and its cause, tied to the post', async () => {
    const warn = action('user:warn', { points: 2, expires: '2h', reason: 'You wrote {{matches}}' });
    const forum = await connected({ post: [onWord('casino', ['softDelete', warn])] });
    const { id: inspectionId } = await forum.submit(post('7', 'a casino', by('ann')));

    const deliveries = (await drain(forum)).sort((a, b) => a.type.localeCompare(b.type));
    const why = {
      cause: 'RULE',
      conditionals: ['casino'],
      inspectionId,
      subjectType: 'post',
      subjectId: '7',
    };
    expect(deliveries).toMatchObject([
      {
        type: 'post.softDelete',
        targetId: '7',
        matter: 'visibility',
        reversal: false,
        expiresAt: null,
        ...why,
      },
      { type: 'user.warn', targetId: 'ann', settings: { points: 2, reason: 'You wrote casino' }, ...why },
    ]);
    expect(hoursUntil(deliveries[1])).toBe(2);
  });

  test('sends only where a post ends up, and never makes a removed post a held one', async () => {
    const forum = await connected({
      post: [onWord('hold', ['unapprove']), onWord('remove', ['softDelete']), onWord('refuse', ['prevent'])],
    });
    await forum.submitAll([post('both', 'hold remove'), post('saved', 'refuse')]);
    expect(await told(forum)).toEqual(['post.softDelete both', 'post.softDelete saved']);

    await forum.submit(post('both', 'now only hold'));
    await forum.reinspect('saved');
    expect(await told(forum)).toEqual([]);
  });

  test('hides an edited post anew, since the edit may have brought it back on the forum', async () => {
    const forum = await connected({ post: [onWord('link', ['unapprove'])] });
    for (const text of ['a link', 'another link', 'harmless']) await forum.submit(post('1', text));

    expect(await told(forum)).toEqual(['post.unapprove 1', 'post.unapprove 1']);
  });

  test('that refuses an unsaved post sends only the actions on its author, tied to no post', async () => {
    const forum = await connected({ post: [when(ALWAYS, ['prevent', 'user:warn'])] });
    await forum.ask('mutation { screenPost(input: { content: "x", author: { id: "ann" } }) { verdict } }');

    expect(await drain(forum)).toMatchObject([{ type: 'user.warn', targetId: 'ann', subjectId: null }]);
  });

  test('in shadow mode, or in a trial, sends nothing', async () => {
    const forum = await connected({
      post: [onWord('a', ['softDelete'], { mode: 'shadow' }), onWord('b', ['softDelete'])],
    });
    await forum.submit(post('1', 'a'));
    await forum.measure([], post('2', 'b'));

    expect(await deliveriesOf(forum)).toEqual([]);
  });

  test('never shortens a longer sanction', async () => {
    const hold = (expires) => [action('user:moderatePosts', { expires })];
    const forum = await connected({ post: [onWord('long', hold('9h')), onWord('short', hold('1h'))] });
    await forum.submit(post('1', 'long', by('ann')));
    await forum.submit(post('2', 'short', by('ann')));

    const holds = (await drain(forum)).filter(({ type }) => type === 'user.moderatePosts');
    expect(holds.map(hoursUntil)).toEqual([9, 9]);
  });

  test("sends a criterion's gain and its loss", async () => {
    const group = { group: 'regulars' };
    const criterion = { onGain: [action('addToGroup', group)], onLoss: [action('removeFromGroup', group)] };
    const forum = await connected({
      user: [{ rules: [{ all: [['user:postCount', '>=', 5]] }], ...criterion }],
    });
    for (const postCount of [5, 6, 4]) await forum.submitUser({ id: 'ann', postCount, groups: [] }, 'login');

    expect(await drain(forum)).toMatchObject([
      { type: 'user.addToGroup', settings: group, matter: 'group regulars' },
      { type: 'user.removeFromGroup', settings: group, matter: 'group regulars' },
    ]);
  });

  test('from before the forum had an endpoint is not sent once it has', async () => {
    const forum = await beadle.newForum({ post: [when(ALWAYS, ['softDelete'])] });
    await forum.submit(post('old', 'text'));
    await openFeed(forum);
    await forum.submit(post('new', 'text'));

    expect(await told(forum)).toEqual(['post.softDelete new']);
  });
});

describe('a moderator', () => {
  test('sends their decision, the closing of reports and their sanction, under their name', async () => {
    const forum = await connected({ post: [onWord('link', ['unapprove', 'report'])] });
    const mod = await forum.withToken({ role: 'MODERATOR', name: 'Mo' });
    await forum.submitAll([post('1', 'link'), post('2', 'fine', by('ann')), post('3', 'fine')]);
    await drain(forum);

    await review(mod, '1', 'APPROVE');
    await review(mod, '2', 'SPAM', { sanction: { action: 'BAN', expires: 'never' } });
    await review(mod, '3', 'HOLD');

    const deliveries = await drain(forum);
    expect(deliveries.map(({ type, targetId }) => `${type} ${targetId}`).sort()).toEqual([
      'post.approve 1',
      'post.closeReport 1',
      'post.softDelete 2',
      'post.unapprove 3',
      'user.ban ann',
    ]);
    for (const each of deliveries) expect(each).toMatchObject({ cause: 'MODERATOR', actor: { name: 'Mo' } });
    expect(deliveries.find(({ type }) => type === 'post.softDelete').settings).toEqual({ spam: true });
  });

  test('who lifts a sanction sends its end, or what is left of the others', async () => {
    const ban = (expires) => [action('ban', { expires })];
    const forum = await connected({
      user: [when(ALWAYS, ban('2h'), { events: ['short'] }), when(ALWAYS, ban('9h'), { events: ['long'] })],
    });
    for (const event of ['short', 'long']) await forum.submitUser({ id: 'ann' }, event);
    await drain(forum);
    const [short, long] = (await forum.user('ann', 'sanctions { id }')).sanctions;
    const lift = ({ id }) => forum.ask('mutation ($id: ID!) { liftSanction(id: $id) { id } }', { id });

    await lift(long);
    const [shortened, ...more] = await drain(forum);
    expect([shortened.type, hoursUntil(shortened), more]).toEqual(['user.ban', 2, []]);
    await lift(short);
    await lift(short);
    expect(await drain(forum)).toMatchObject([{ type: 'user.unban', reversal: true, cause: 'MODERATOR' }]);
  });

  test('on the forum outranks what has not been sent yet, which cannot then be resent', async () => {
    const forum = await connected({ post: [when(ALWAYS, ['softDelete', 'report'], { events: ['insert'] })] });
    await forum.submit(post('1', 'text'));
    await forum.decide('1', 'APPROVE');

    expect((await drain(forum)).map(({ type }) => type)).toEqual(['post.report', 'post.closeReport']);
    const dismissed = await deliveriesOf(forum, { states: ['DISMISSED'] });
    expect(dismissed).toMatchObject([
      { type: 'post.softDelete', note: 'A moderator has decided on the forum meanwhile.' },
    ]);
    expect(await resend(forum, [dismissed[0].id])).toMatchObject([
      { refusal: 'It would go against the later post.approve.' },
    ]);
  });

  test('on the forum has the last word over what was on its way', async () => {
    const forum = await connected({ post: [when(ALWAYS, ['softDelete'], { events: ['insert'] })] });
    await forum.submit(post('1', 'text'));
    const onItsWay = await take(forum);
    await forum.decide('1', 'APPROVE');
    expect(await told(forum)).toEqual([]);

    await acknowledge(forum, onItsWay);
    expect(await told(forum)).toEqual(['post.approve 1']);
  });
});

describe('an undo', () => {
  async function undoing(forum, input) {
    await drain(forum);
    await undo(forum, input);
    return drain(forum);
  }
  const since = '2020-01-01T00:00:00Z';

  test('sends the opposite of each action, under the same matter', async () => {
    const actions = [
      'softDelete',
      'report',
      'user:warn',
      'user:ban',
      'user:suspend',
      'user:moderatePosts',
      'user:flag',
    ];
    const others = [
      action('user:awardBadge', { badge: 'b' }),
      'user:activateEmail',
      action('user:notify', { message: 'm' }),
    ];
    const forum = await connected({ post: [when(ALWAYS, [...actions, ...others])] });
    const { id } = await forum.submit(post('1', 'text'));
    const given = await drain(forum);

    const taken = await undoing(forum, { inspectionId: id });
    const pairs = taken.map(({ type, matter }) => [given.find((each) => each.matter === matter).type, type]);
    expect(Object.fromEntries(pairs)).toEqual({
      'post.softDelete': 'post.approve',
      'post.report': 'post.closeReport',
      'user.warn': 'user.revokeWarning',
      'user.ban': 'user.unban',
      'user.suspend': 'user.unsuspend',
      'user.moderatePosts': 'user.unmoderatePosts',
      'user.flag': 'user.unflag',
      'user.awardBadge': 'user.revokeBadge',
      'user.activateEmail': 'user.deactivateEmail',
    });
    for (const each of taken) expect(each).toMatchObject({ cause: 'UNDO', reversal: true });
  });

  test('sends nothing for a preview, for a repeat, or while another cause stands', async () => {
    const both = ['softDelete', 'report', 'user:ban'];
    const forum = await connected({ post: [onWord('a', both), onWord('b', both)] });
    await forum.submit(post('1', 'a b'));
    await drain(forum);

    await undo(forum, { conditional: 'a', since });
    await undo(forum, { conditional: 'a', since });
    await undo(forum, { conditional: 'b', since }, true);
    expect(await told(forum)).toEqual([]);
  });

  test('leaves a post held if another rule holds it, and reported if a member did', async () => {
    const forum = await connected({
      post: [onWord('a', ['softDelete', 'report']), onWord('b', ['unapprove'])],
    });
    await forum.submit(post('1', 'a b'));
    await report(forum, '1', 'bob');

    expect(await undoing(forum, { conditional: 'a', since })).toMatchObject([
      { type: 'post.unapprove', reversal: false },
    ]);
  });

  test('gives a warning anew with the points that are left', async () => {
    const warn = (points) => [action('user:warn', { points })];
    const forum = await connected({ post: [onWord('a', warn(5)), onWord('b', warn(1))] });
    await forum.submit(post('1', 'a b'));

    expect(await undoing(forum, { conditional: 'a', since })).toMatchObject([
      { type: 'user.revokeWarning', settings: { points: 5 } },
      { type: 'user.warn', settings: { points: 1 } },
    ]);
  });

  test('unlocks a thread, and locks one again only if Beadle had locked it', async () => {
    const forum = await connected({
      post: [onWord('/lock', ['thread:lock']), onWord('/open', ['thread:unlock'])],
    });
    const say = (id, content, threadId) => forum.submit(post(id, content, { threadId }));
    await say('1', '/lock', 'ours');
    await say('2', '/open', 'ours');
    await say('3', '/open', 'theirs');

    expect(await undoing(forum, { conditional: '/open', since })).toMatchObject([
      { type: 'thread.lock', targetId: 'ours' },
    ]);
    expect(await undoing(forum, { conditional: '/lock', since })).toMatchObject([
      { type: 'thread.unlock', targetId: 'ours' },
    ]);
  });

  test('changes no group that the action had left as it was', async () => {
    const actions = [action('removeFromGroup', { group: 'admins' }), action('addToGroup', { group: 'new' })];
    const forum = await connected({ user: [when(ALWAYS, actions, { name: 'All', events: ['login'] })] });
    await forum.submitUser({ id: 'admin', groups: ['admins'] }, 'login');
    await forum.submitUser({ id: 'newcomer', groups: ['new'] }, 'login');
    await forum.submitUser({ id: 'admin', groups: ['new'] });

    expect(await undoing(forum, { conditional: 'All', since })).toMatchObject([
      { type: 'user.addToGroup', targetId: 'admin', settings: { group: 'admins' } },
      { type: 'user.removeFromGroup', targetId: 'admin', settings: { group: 'new' } },
    ]);
  });

  test('takes a group away with its last grant, although the forum had it by then', async () => {
    const grant = (name) => when(ALWAYS, [action('addToGroup', { group: 'g' })], { name, events: [name] });
    const forum = await connected({ user: [grant('first'), grant('second')] });
    await forum.submitUser({ id: 'ann', groups: [] }, 'first');
    await forum.submitUser({ id: 'ann', groups: ['g'] }, 'second');

    expect(await undoing(forum, { conditional: 'first', since })).toEqual([]);
    expect(await undoing(forum, { conditional: 'second', since })).toMatchObject([
      { type: 'user.removeFromGroup' },
    ]);
  });

  test("does not end a suspension that was the forum's own", async () => {
    const forum = await connected({ user: [when(ALWAYS, ['suspend'], { name: 'All', events: ['login'] })] });
    await forum.submitUser({ id: 'theirs', suspended: true }, 'login');
    await forum.submitUser({ id: 'ours', suspended: false }, 'login');

    expect(await undoing(forum, { conditional: 'All', since })).toMatchObject([
      { type: 'user.unsuspend', targetId: 'ours' },
    ]);
  });
});

test('an expiry is sent once, and not while a longer sanction stands', async () => {
  const brief = ['warn', 'ban', 'suspend'].map((name) => action(name, { expires: '1s' }));
  const forum = await connected({
    user: [
      when(ALWAYS, [action('ban', { expires: '9h' })], { events: ['register'] }),
      when(ALWAYS, brief, { events: ['login'] }),
    ],
  });
  for (const event of ['register', 'login']) await forum.submitUser({ id: 'ann' }, event);

  await eventually(async () => {
    expect(
      await beadle.sql(
        `SELECT FROM beadle_user.effect WHERE settings ->> 'expires' = '1s' AND expiry_announced`,
      ),
    ).toHaveLength(3);
  });
  const ends = (await drain(forum)).filter(({ cause }) => cause === 'EXPIRY');
  expect(ends.map(({ type }) => type).sort()).toEqual(['user.revokeWarning', 'user.unsuspend']);
});
