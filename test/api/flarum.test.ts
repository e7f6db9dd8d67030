import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { contract, HAS_LINK, LINK, post, times, when } from '../support/stories';

const beadle = useBeadle();
const asApi = (...criteria) =>
  JSON.stringify({ data: criteria.map((attributes) => ({ type: 'criteria', attributes })) });
const convert = (source) => beadle.operator.ask(contract.ConvertRules, { format: 'FLARUM', source });

async function forumWith(criterion, more = {}) {
  const { ruleset, diagnostics } = await convert(asApi(criterion));
  expect(diagnostics).toEqual([]);
  return beadle.newForum({ ...JSON.parse(ruleset), ...more });
}

describe("Auto Moderator's documented examples", () => {
  const active = {
    name: 'Active',
    metrics: [
      { type: 'likes_received', min: 50, max: -1 },
      { type: 'discussions_started', min: '10' },
    ],
    requirements: [],
    actions: [
      { type: 'add_to_group', gain: true, settings: { group_id: 7 } },
      { type: 'remove_from_group', gain: false, settings: { group_id: '7' } },
    ],
  };
  const strikes = {
    name: 'Too many warnings',
    metrics: [{ type: 'moderator_strikes', min: 15, max: -1 }],
    requirements: [{ type: 'in_group', negated: true, settings: { group_id: 1 } }],
    actions: [
      { type: 'suspend', gain: true, settings: { indefinitely: true } },
      { type: 'unsuspend', gain: false, settings: [] },
    ],
  };

  test('50 likes and 10 discussions give the group Active, which goes when they are lost', async () => {
    const forum = await forumWith(active);
    const send = async (likesReceived, event) => {
      const { inspection } = await forum.ask(contract.SubmitUser, {
        input: { id: 'ann', likesReceived, threadCount: 10, groups: ['3'] },
        event,
      });
      return [
        inspection.actions.map(({ name, state }) => `${name} ${state}`),
        (await forum.ask(contract.User, { id: 'ann' })).groups,
      ];
    };

    expect(await send(49, 'like')).toEqual([[], ['3']]);
    expect(await send(50, 'like')).toEqual([['addToGroup APPLIED'], ['3', '7']]);
    expect(await send(51, 'like')).toEqual([[], ['3', '7']]);
    expect(await send(49, 'unlike')).toEqual([['removeFromGroup APPLIED'], ['3']]);
    expect(await send(50, 'like')).toEqual([['addToGroup APPLIED'], ['3', '7']]);
  });

  test('the same, with likes and discussions counted from events', async () => {
    const forum = await forumWith(active);
    await Promise.all(times(50, () => forum.submitUser({ id: 'ann' }, 'like')));
    const start = (n) => post(`${n}`, 'x', { threadId: `${n}`, startsThread: true, author: { id: 'ann' } });
    const groups = async () => (await forum.user('ann', 'groups')).groups;

    await forum.submitAll(times(9, start));
    expect(await groups()).toEqual([]);
    await forum.submit(start(9));
    expect(await groups()).toEqual(['7']);
    await forum.decide('9', 'DELETE');
    expect(await groups()).toEqual([]);
  });

  test('15 warnings suspend anyone but an admin, until they are gone', async () => {
    const forum = await forumWith(strikes);
    const suspendedAfter = async (input, event, more) => {
      await forum.submitUser(input, event, more);
      return (await forum.user(input.id, 'suspended')).suspended;
    };

    expect(await suspendedAfter({ id: 'ann', groups: [] }, 'warning', { amount: 14 })).toBe(false);
    expect(await suspendedAfter({ id: 'ann' }, 'warning')).toBe(true);
    expect(await suspendedAfter({ id: 'admin', groups: ['1'], warningPoints: 20 }, 'warning')).toBe(false);
    expect(await suspendedAfter({ id: 'ann', warningPoints: 3, suspended: true }, 'update')).toBe(false);
  });

  test("a rule's warning makes that criterion suspend the user, and its expiry lifts that", async () => {
    const forum = await forumWith(strikes, {
      post: [when(HAS_LINK, [{ action: 'user:warn', with: { points: 15, expires: '1d' } }])],
    });

    const { id, followUpIds } = await forum.submit(
      post('1', LINK, { author: { id: 'ann', groups: [] } }),
      'followUpIds',
    );

    const { suspended, criteria } = await forum.user('ann', 'suspended criteria { name inspectionId }');
    expect({ suspended, criteria }).toMatchObject({
      suspended: true,
      criteria: [{ name: 'Too many warnings' }],
    });
    expect(followUpIds).toContain(criteria[0].inspectionId);
    expect(await forum.ask(`{ inspection(id: "${criteria[0].inspectionId}") { causeId } }`)).toEqual({
      causeId: id,
    });

    await beadle.sql('UPDATE beadle_user.effect SET expires_at = now() WHERE inspection_id = $1', [id]);
    await eventually(async () =>
      expect(await forum.user('ann', 'suspended criteria { name }')).toEqual({
        suspended: false,
        criteria: [],
      }),
    );
  });

  test('an email address that matches a pattern is activated, until it changes', async () => {
    const forum = await forumWith({
      name: 'Staff address',
      requirements: [{ type: 'email_matches_regex', negated: false, settings: { regex: '@uni\\.example$' } }],
      actions: [{ type: 'activate_email', gain: true }],
    });
    const confirmedAfter = async (id, email, event) => {
      await forum.submitUser({ id, email, emailConfirmed: false }, event);
      return (await forum.user(id, 'emailConfirmed')).emailConfirmed;
    };

    expect(await confirmedAfter('ann', 'ann@uni.example', 'register')).toBe(true);
    expect(await confirmedAfter('ann', 'ann@uni.example', 'login')).toBe(true);
    expect(await confirmedAfter('bob', 'bob@uni.example.org', 'register')).toBe(false);
    expect(await confirmedAfter('ann', 'ann@other.example', 'update')).toBe(false);
  });

  test('everyone gets a default group on logging in', async () => {
    const forum = await forumWith({
      name: 'Everyone',
      metrics: [],
      requirements: [],
      actions: [{ type: 'add_to_group', gain: true, settings: { group_id: 9 } }],
    });

    expect(await forum.submitUser({ id: 'ann' }, 'like')).toMatchObject({ criteriaGained: [] });
    expect(await forum.submitUser({ id: 'ann' }, 'login')).toMatchObject({ criteriaGained: ['Everyone'] });
    expect(await forum.user('ann', 'groups')).toEqual({ groups: ['9'] });
  });
});

describe('converting', () => {
  test('carries over every metric, requirement and action', async () => {
    const metrics = [
      'posts_made',
      'discussions_started',
      'discussions_entered',
      'discussions_participated',
      'likes_given',
      'likes_received',
      'best_answers',
      'moderator_strikes',
    ];
    const forum = await forumWith({
      name: 'All',
      metrics: metrics.map((type, n) => ({ type, min: n || -1, max: n })),
      requirements: [{ type: 'email_confirmed' }, { type: 'suspended', negated: '1' }],
      actions: [{ type: 'suspend', gain: 1, settings: { days: '3', indefinitely: false } }],
    });
    const facts = {
      postCount: 0,
      threadCount: 1,
      threadsEntered: 2,
      threadsParticipated: 3,
      likesGiven: 4,
      likesReceived: 5,
      bestAnswers: 6,
      warningPoints: 7,
      emailConfirmed: true,
    };

    for (const [name, value] of [...Object.entries(facts), ['suspended', false]]) {
      const other = typeof value === 'number' ? value + 1 : !value;
      expect(await forum.submitUser({ id: name, ...facts, [name]: other }, 'login')).toMatchObject({
        criteriaGained: [],
      });
    }
    await forum.submitUser({ id: 'ann', ...facts }, 'login');
    const [{ createdAt, expiresAt }] = (await forum.user('ann', 'sanctions { createdAt expiresAt }'))
      .sanctions;
    expect(Date.parse(expiresAt) - Date.parse(createdAt)).toBe(3 * 86_400_000);
  });

  test.each([
    [{ metrics: [{ type: 'karma', min: 1 }] }, '"karma"'],
    [{ trigger: 'posted' }, 'a rule with a trigger'],
    [{ isValid: false }, 'never ran'],
    [{ actions: [{ type: 'activate_email' }] }, 'actions.0.gain'],
    [{ requirements: [{ type: 'has_avatar', negated: true }] }, '"has_avatar"'],
    [{ requirements: [{ type: 'in_group', negated: true, settings: {} }] }, 'names no group'],
    [{ requirements: [{ type: 'email_matches_regex', settings: { regex: '(?!x)' } }] }, 'linear time'],
    [{ metrics: [{ type: 'posts_made', min: 'many' }] }, 'metrics.0.min'],
    [
      {
        actions: [
          { type: 'suspend', gain: true, settings: { days: 1 } },
          { type: 'pardon', gain: false },
        ],
      },
      '"pardon"',
    ],
  ])('names what it cannot carry over, and that criterion acts on nobody: %j', async (parts, named) => {
    const { ruleset, diagnostics } = await convert(
      asApi({ name: 'Odd', actions: [{ type: 'suspend', gain: true, settings: { days: 1 } }], ...parts }),
    );

    expect(diagnostics).toEqual([{ severity: 'WARNING', message: expect.stringContaining(named) }]);
    expect(
      await (await beadle.newForum(ruleset)).submitUser({ id: 'ann', groups: [] }, 'login'),
    ).toMatchObject({ actions: [] });
  });

  test('keeps a negated metric negated, tells namesakes apart, and says that there is another page', async () => {
    const metrics = [{ type: 'posts_made', min: 1, max: 5, negated: true }];
    const page = JSON.parse(asApi(...['A 2', 'A', 'A'].map((name) => ({ name, metrics }))));
    const { ruleset, diagnostics } = await convert(JSON.stringify({ ...page, links: { next: '?page=2' } }));

    const rules = [{ all: [{ not: [['user:postCount', 'between', [1, 5]]] }] }];
    expect(JSON.parse(ruleset).user).toMatchObject(['A 2', 'A', 'A 3'].map((name) => ({ name, rules })));
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('one page of several') }]);
  });

  test.each(['{ "data": [', '{ "errors": [{ "status": "401" }] }', '7'])('refuses %s', async (source) => {
    expect(await convert(source)).toMatchObject({ ruleset: null, diagnostics: [{ severity: 'ERROR' }] });
  });
});
