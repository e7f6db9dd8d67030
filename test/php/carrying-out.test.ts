import { useBeadle } from '../support/beadle';
import { deliveriesOf, resend } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { review, undo } from '../support/moderation';
import { phpTest, StandIn } from '../support/php';
import { onWord, post, times } from '../support/stories';

const beadle = useBeadle();
const FOREVER = 2 ** 31 - 1;
const banFor = (expires) => [{ action: 'user:ban', with: { expires } }];
const RULES = {
  post: [
    onWord('casino', ['softDelete'], { breaker: false }),
    onWord('rude', ['user:warn']),
    onWord('/lock', ['thread:lock']),
    onWord('helpful', [{ action: 'user:awardBadge', with: { badge: 'Helper' } }]),
    onWord('week', banFor('7d')),
    onWord('month', banFor('30d')),
  ],
};

const connected = () => StandIn.connected(beadle, RULES);

/** Until the board has dealt with every delivery, of which there must be `count`. */
const settle = ({ forum, board }, count) =>
  eventually(async () => {
    await board.call('catchUp');
    const deliveries = await deliveriesOf(forum);
    expect(deliveries.filter(({ state }) => state !== 'PENDING')).toHaveLength(count);
    return deliveries;
  });

const undoRule = (forum, conditional) => undo(forum, { conditional, since: '2000-01-01T00:00:00Z' });

const endLeases = () =>
  beadle.sql("UPDATE beadle_delivery.delivery SET due_at = now() WHERE state = 'PENDING'");

describe('a delivery', () => {
  phpTest('is carried out once by readers that race', async () => {
    const { forum, board } = await connected();
    await board.write(1, 'rude');
    await Promise.all(times(3, () => board.call('catchUp')));
    await settle({ forum, board }, 1);

    expect(board.state.done).toEqual([['warnings', 7, 1]]);
  });

  phpTest('that comes again is acknowledged, and not carried out again', async () => {
    const { forum, board } = await connected();
    await board.write(1, 'rude');
    const [{ id }] = await settle({ forum, board }, 1);
    await beadle.sql(
      "UPDATE beadle_delivery.delivery SET state = 'PENDING', due_at = now(), finished_at = NULL WHERE id = $1",
      [id],
    );

    expect(await settle({ forum, board }, 1)).toMatchObject([{ state: 'DELIVERED', attempts: 2 }]);
    expect(board.state.done).toHaveLength(1);
  });

  phpTest(
    'that a crash cut short is finished if it sets a state, and never repeated if it adds',
    async () => {
      const { forum, board } = await connected();
      for (const [pid, word, part] of [
        [1, 'casino', 'posts'],
        [2, 'rude', 'warnings'],
      ]) {
        board.set('crashes', part, true);
        await board.write(pid, word);
        await eventually(async () => expect(await board.call('catchUp')).toBeUndefined());
        await endLeases();
        await settle({ forum, board }, pid);
      }

      expect(await deliveriesOf(forum)).toMatchObject([
        { type: 'post.softDelete', state: 'DELIVERED' },
        { type: 'user.warn', state: 'FAILED', note: expect.stringContaining('MyBB stopped') },
      ]);
      expect(board.state.done.map(([part]) => part)).toEqual(['posts', 'warnings']);
    },
  );

  phpTest("that the forum rejects fails with the forum's reason, and can be sent again", async () => {
    const { forum, board } = await connected();
    board.set('unwarnable', 7, true);
    await board.write(1, 'rude but helpful');
    const [warning, badge] = await settle({ forum, board }, 2);
    expect([warning, badge]).toMatchObject([
      { state: 'FAILED', note: expect.stringContaining('This user cannot be warned.') },
      { state: 'FAILED', note: expect.stringContaining('no way to carry out user.awardBadge') },
    ]);

    board.set('unwarnable', 7, false);
    await resend(forum, [warning.id]);
    await settle({ forum, board }, 2);
    expect(board.state.done).toEqual([['warnings', 7, 1]]);
  });

  phpTest("for another system's post touches none of the board's", async () => {
    const { forum, board } = await connected();
    board.set('posts', 12, 1);
    await forum.submit(post('12-imported', 'casino'));
    await settle({ forum, board }, 1);

    expect(board.state.posts).toEqual({ 12: 1 });
  });

  phpTest('cannot come while the feed is closed, and the status says so', async () => {
    const { forum, board } = await connected();
    await forum.ask('mutation { removeEndpoint(name: "forum") { name } }');
    await board.write(1, 'hello');
    await board.call('catchUp');

    expect(await board.call('status')).toMatchObject({ waiting: 0, problem: expect.stringMatching(/feed/i) });
  });
});

describe('an undo', () => {
  phpTest('of a removal leaves the post held if another rule holds it', async () => {
    const { forum, board } = await StandIn.connected(beadle, {
      post: [onWord('casino', ['softDelete']), onWord('seeds', ['unapprove'])],
    });
    await board.write(1, 'casino seeds');
    await board.call('settlePost', 1);
    expect(board.state.posts[1]).toBe(-1);

    await undoRule(forum, 'casino');
    await board.call('catchUp');
    expect(board.state.posts[1]).toBe(0);
  });

  phpTest('gives each post back the visibility that the forum gave it', async () => {
    const { forum, board } = await connected();
    await board.write(1, 'casino');
    await board.write(2, 'casino, saved as held by the plugin', { held: true });
    await board.write(3, 'casino, held by the forum itself', { visible: 0 });
    await settle({ forum, board }, 3);
    expect(board.state.posts).toEqual({ 1: -1, 2: -1, 3: -1 });

    await undoRule(forum, 'casino');
    await settle({ forum, board }, 6);
    expect(board.state.posts).toEqual({ 1: 1, 2: 1, 3: 0 });

    await review(forum, '3', 'APPROVE');
    await settle({ forum, board }, 7);
    expect(board.state.posts[3]).toBe(1);
  });

  phpTest.each([false, true])(
    'leaves a thread as it was before the lock: locked is %s',
    async (wasLocked) => {
      const { forum, board } = await connected();
      board.set('locks', 3, wasLocked);
      await board.write(1, '/lock');
      await settle({ forum, board }, 1);
      expect(board.state.locks[3]).toBe(true);

      await undoRule(forum, '/lock');
      await settle({ forum, board }, 2);
      expect(board.state.locks[3]).toBe(wasLocked);
    },
  );
});

describe('a ban', () => {
  const daysLeft = (board) => Math.round((board.state.bans[7] - board.now) / 86_400);

  /** Bans user 7 for a week, and then for a month by an edit. */
  async function banTwice(staffEndIn = undefined) {
    const { forum, board } = await connected();
    if (staffEndIn) board.set('bans', 7, Math.min(board.inDays(staffEndIn), FOREVER));
    await board.write(1, 'week');
    await board.write(1, 'month');
    await settle({ forum, board }, 2);
    return { forum, board };
  }

  phpTest('ends when Beadle now wants it to', async () => {
    const { forum, board } = await banTwice();
    expect(daysLeft(board)).toBe(30);

    await undoRule(forum, 'month');
    await settle({ forum, board }, 3);
    expect(daysLeft(board)).toBe(7);

    await undoRule(forum, 'week');
    await settle({ forum, board }, 4);
    expect(board.state.bans[7]).toBe(0);
  });

  phpTest("can lengthen the staff's own, and then falls back to it", async () => {
    const { forum, board } = await banTwice(14);
    expect(daysLeft(board)).toBe(30);

    await undoRule(forum, 'month');
    await undoRule(forum, 'week');
    await settle({ forum, board }, 4);
    expect(daysLeft(board)).toBe(14);
  });

  phpTest("never touches the staff's permanent one", async () => {
    const { forum, board } = await banTwice(100_000);
    await undoRule(forum, 'month');
    await undoRule(forum, 'week');
    await settle({ forum, board }, 4);

    expect(board.state).toMatchObject({ bans: { 7: FOREVER }, done: [] });
  });

  phpTest("becomes the staff's once they have changed it", async () => {
    const { forum, board } = await banTwice();
    board.set('bans', 7, board.inDays(20));
    await undoRule(forum, 'month');
    await undoRule(forum, 'week');
    await settle({ forum, board }, 4);

    expect(daysLeft(board)).toBe(20);
  });

  phpTest('that the staff lift does not come back shorter, and is lifted in Beadle', async () => {
    const { forum, board } = await banTwice();
    board.set('bans', 7, 0);
    await undoRule(forum, 'month');
    await settle({ forum, board }, 3);
    expect(board.state.bans[7]).toBe(0);

    await board.call('noticeLiftedBan', 7);
    await board.call('catchUp');
    expect(await forum.user('7', 'banned')).toEqual({ banned: false });
  });
});

phpTest('a message holds no MyCode, HTML or link', async () => {
  expect(await new StandIn().call('asMyCode', '[img]http://a.example[/img] <b> www.b.example Café.')).toBe(
    '&#91;img&#93;http&#58;&#47;&#47;a.example&#91;&#47;img&#93; &#60;b&#62; www&#46;b.example Café.',
  );
});
