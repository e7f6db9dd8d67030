import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { lower } from '../support/limits';
import { phpTest, StandIn } from '../support/php';
import { freePorts } from '../support/processes';
import { ALWAYS, onWord, post, times, when } from '../support/stories';

const beadle = useBeadle();
const RULES = { post: [onWord('casino', ['unapprove'])] };
const QUIET = { waiting: 0, refused: [], holds: 0, outage: null, problem: null };
const AFTER_THE_PAUSE = 60;

const servers = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

/** Points the board at a server that answers in Beadle's place. `pass` hands a request on to Beadle. */
async function intercept(board, answer) {
  const bodies = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const headers = { authorization: request.headers.authorization };
    const pass = async () => (await fetch(`${beadle.url}/graphql`, { method: 'POST', headers, body })).text();
    bodies.push(body);
    await answer({ body, response, pass });
  }).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  board.address = `http://127.0.0.1:${server.address().port}`;
  return bodies;
}

async function cutOff(board) {
  board.address = `http://127.0.0.1:${(await freePorts(1))[0]}`;
}

const reconnect = (board) => Object.assign(board, { address: beadle.url, now: board.now + AFTER_THE_PAUSE });

const eventsOf = async (forum, id) =>
  (await forum.post(id, 'inspections { nodes { event } }')).inspections.nodes
    .map(({ event }) => event)
    .reverse();

describe('connecting', () => {
  phpTest('needs a token of the role FORUM, and says what is wrong with any other', async () => {
    const { forum, board } = await StandIn.connected(beadle);
    expect(await board.call('connect')).toBe(forum.name);

    expect(await new StandIn(beadle.url, forum.token).call('connect')).toEqual({
      failure: "The token's role is ADMIN, and FORUM is needed.",
    });
    expect((await new StandIn(beadle.url, 'made-up').call('connect')).failure).toMatch(/token/);
  });

  phpTest('follows no redirect, and knows a page from the API', async () => {
    const { board } = await StandIn.connected(beadle);

    await intercept(board, ({ response }) =>
      response.writeHead(307, { location: `${beadle.url}/graphql` }).end(),
    );
    expect((await board.call('connect')).failure).toContain('redirects (HTTP 307)');
    await intercept(board, ({ response }) => response.end('<html>Welcome</html>'));
    expect((await board.call('connect')).failure).toContain("is not Beadle's API");
  });

  phpTest('takes an address as people paste it, and nothing but a web address', async () => {
    const good = [' https://b.example/graphql ', 'https://b.example//', 'http://[::1]:4000/beadle/'];
    const bad = ['b.example', 'file:///tmp/x', 'https://me:pw@b.example', 'https://b.example/?token=1', ''];

    expect(await new StandIn().call('tidyAddresses', [...good, ...bad])).toEqual([
      ...['https://b.example', 'https://b.example', 'http://[::1]:4000/beadle'],
      ...bad.map(() => null),
    ]);
  });
});

describe('what is sent', () => {
  phpTest("a post comes with its place, its files and its author's facts, whatever its bytes", async () => {
    const { forum, board } = await StandIn.connected(beadle, RULES);
    await board.write(1, "caf\\xE9 🌱 it's ? {posts} \\");
    await board.call('settlePost', 1);

    const author = 'author { id name groups postCount website bio registeredAt }';
    expect(
      await forum.post('1', `content boardId thread { id } attachments { name width } ${author}`),
    ).toEqual({
      content: "caf\uFFFD 🌱 it's ? {posts} \\",
      boardId: '2',
      thread: { id: '3' },
      attachments: [{ name: 'leek.png', width: 30 }],
      author: {
        id: '7',
        name: 'ann',
        groups: ['2', '9'],
        postCount: 12,
        website: '',
        bio: 'My signature\n\nI grow leeks.',
        registeredAt: '2020-09-13T12:26:40.000Z',
      },
    });
    expect(await board.call('status')).toEqual(QUIET);
  });

  phpTest('screening counts the reply that is being written', async () => {
    const refuse = { action: 'prevent', with: { message: 'Reply {{thread:replyCount}} is one too many.' } };
    const { board } = await StandIn.connected(beadle, {
      post: [when(['thread:replyCount', '>', 4], [refuse])],
    });

    expect(await board.call('screen', 'hello')).toEqual({
      verdict: 'BLOCK',
      messages: ['Reply 5 is one too many.'],
    });
    expect(await board.call('outlook')).toMatchObject({ outlook: 'ALLOWED' });
  });

  phpTest('a ban of one guest leaves the others free', async () => {
    const { forum, board } = await StandIn.connected(beadle, {
      post: [when(ALWAYS, ['prevent', 'user:ban'])],
    });
    await board.call('screenAsGuest', '192.0.2.1');
    await forum.publish(RULES);

    expect(await board.call('screenAsGuest', '192.0.2.1')).toMatchObject({ verdict: 'BLOCK' });
    expect(await board.call('screenAsGuest', '192.0.2.2')).toMatchObject({ verdict: 'ALLOW' });
  });

  phpTest("a page's statuses take one request", async () => {
    const { board } = await StandIn.connected(beadle, RULES);
    await board.write(1, 'hello');
    await board.write(2, 'casino');
    await board.call('catchUp');
    const requests = await intercept(board, async ({ response, pass }) => response.end(await pass()));

    expect(await board.call('statuses', [1, 2, 3])).toEqual({
      1: 'INSPECTED',
      2: 'ACTIONS_TAKEN',
      3: 'UNKNOWN',
    });
    expect(requests).toHaveLength(1);
  });

  phpTest('a decision on a post that Beadle never saw is not sent', async () => {
    const { board } = await StandIn.connected(beadle, RULES);
    await board.call('decide', 99, 'DELETE');

    expect(await board.call('status')).toEqual(QUIET);
  });
});

describe('an outage', () => {
  phpTest('loses nothing: what was missed is sent in order, and once by readers that race', async () => {
    const { forum, board } = await StandIn.connected(beadle, RULES);
    await cutOff(board);
    await board.write(1, 'first');
    await board.write(1, 'second');
    await board.call('report', 1, 8, 'Dull');
    await board.call('decide', 1, 'DELETE');
    await board.call('logIn');
    await board.call('catchUp');
    expect(await board.call('status')).toMatchObject({
      waiting: 5,
      outage: expect.stringContaining('reached'),
    });

    reconnect(board);
    await Promise.all(times(3, () => board.call('catchUp')));

    await eventually(async () =>
      expect(await eventsOf(forum, '1')).toEqual(['insert', 'update', 'report', 'delete']),
    );
    expect(await forum.post('1', 'content visibility')).toEqual({ content: 'second', visibility: 'DELETED' });
    const { nodes } = await forum.ask('{ inspections { nodes { event } } }');
    expect(nodes.filter(({ event }) => event === 'login')).toHaveLength(1);
    expect(await board.call('status')).toEqual(QUIET);
  });

  phpTest('an event whose answer was lost is not counted twice', async () => {
    const { forum, board } = await StandIn.connected(beadle, RULES);
    await intercept(board, async ({ response, pass }) => (await pass()) && response.destroy());
    await board.call('logIn');
    await board.call('catchUp');
    expect(await board.call('status')).toMatchObject({ waiting: 1 });

    await reconnect(board).call('catchUp');

    expect((await forum.ask('{ inspections { nodes { event } } }')).nodes).toEqual([{ event: 'login' }]);
    expect(await board.call('status')).toEqual(QUIET);
  });

  phpTest('a Beadle that hangs is given up on, and left alone for a while', async () => {
    const { board } = await StandIn.connected(beadle, RULES);
    const requests = await intercept(board, () => {});
    board.timeout = 0.5;

    expect(await board.call('screen', 'casino')).toBeNull();
    expect(await board.call('screen', 'casino')).toBeNull();
    await eventually(() => expect(requests).toHaveLength(1));
    expect((await board.call('status')).outage).toContain('did not answer within 0.5 seconds');

    board.timeout = 30;
    expect(await reconnect(board).call('screen', 'casino')).toMatchObject({ verdict: 'HOLD' });
  });

  phpTest('one verdict that is slow to come is no outage', async () => {
    const { board } = await StandIn.connected(beadle, RULES);
    await intercept(board, () => {});
    board.timeout = 0.5;
    await board.write(1, 'hello');
    await board.call('settlePost', 1);

    expect(await board.call('status')).toMatchObject({ waiting: 1, outage: null });
  });

  phpTest('a held post is released although an edit of it was refused', async () => {
    const { forum, board } = await StandIn.connected(beadle, { post: [onWord('heck', ['prevent'])] });
    await forum.submit({ id: '1', title: 'RE: Leeks', content: 'hello', author: { id: '7' } });
    await forum.ask(
      'mutation { screenPost(input: { id: "1", content: "heck", author: { id: "7" } }) { verdict } }',
    );
    board.set('posts', 1, 0);
    await board.call('awaitVerdict', 1);
    await board.call('catchUp');

    expect(board.state.posts[1]).toBe(1);
  });

  phpTest('a revoked token sets nothing aside', async () => {
    const { board } = await StandIn.connected(beadle, RULES);
    board.token = 'revoked';
    await board.write(1, 'hello');
    await board.call('catchUp');

    expect(await board.call('status')).toMatchObject({ waiting: 1, refused: [], outage: expect.any(String) });
  });

  phpTest('of the posts held meanwhile, only those that Beadle allows are released', async () => {
    const { board } = await StandIn.connected(beadle, RULES);
    await cutOff(board);
    await board.write(1, 'hello', { held: true });
    await board.write(2, 'casino', { held: true });
    await board.write(3, 'held by the forum itself', { visible: 0 });
    await board.write(4, 'held by a moderator since', { held: true });
    await board.call('decide', 4, 'UNAPPROVE');
    await board.call('catchUp');
    expect(board.state.done).toEqual([]);

    reconnect(board);
    await eventually(async () => {
      await board.call('catchUp');
      expect(await board.call('status')).toEqual(QUIET);
    });

    expect(board.state.posts).toEqual({ 1: 1, 2: 0, 3: 0, 4: 0 });
  });

  phpTest('only one of the pages in an interval polls', async () => {
    const board = new StandIn();
    await board.call('status');
    const turns = async () => (await Promise.all(times(4, () => board.call('claimTurn')))).filter(Boolean);

    expect(await turns()).toHaveLength(1);
    board.now += 5;
    expect(await turns()).toHaveLength(1);
  });
});

describe('an event that Beadle will not take', () => {
  phpTest('is set aside with the reason, holds up no other, and releases no post', async () => {
    const { forum, board } = await StandIn.connected(beadle, RULES);
    await board.write(1, 'short');
    await board.write(1, 'long '.repeat(110_000), { held: true });
    await board.write(2, 'hello');
    await board.call('catchUp');

    expect(await board.call('status')).toMatchObject({
      waiting: 0,
      refused: [expect.stringContaining('500')],
    });
    expect(await forum.post('2', 'content')).toEqual({ content: 'hello' });

    await board.call('discardRefused');
    await board.call('catchUp');
    expect(await board.call('status')).toEqual(QUIET);
    expect(board.state.posts[1]).toBe(0);
  });

  phpTest('is held when it is screened, whatever is set for outages', async () => {
    const { board } = await StandIn.connected(beadle, RULES);

    expect(await board.call('screen', 'long '.repeat(110_000))).toEqual({ verdict: 'HOLD', messages: [] });
  });

  phpTest('is set aside if a firewall turns only that one away, and not if it turns all away', async () => {
    const { forum, board } = await StandIn.connected(beadle, RULES);
    let blocked = '';
    await intercept(board, async ({ body, response, pass }) =>
      body.includes(blocked)
        ? response.writeHead(403).end('<html>Blocked</html>')
        : response.end(await pass()),
    );
    await board.write(1, 'DROP TABLE');
    await board.write(2, 'hello');
    const tryAgain = () => Object.assign(board, { now: board.now + AFTER_THE_PAUSE }).call('catchUp');

    for (let attempt = 0; attempt < 4; attempt++) await tryAgain();
    expect(await board.call('status')).toMatchObject({ waiting: 2, refused: [] });
    blocked = 'DROP TABLE';
    for (let attempt = 0; attempt < 2; attempt++) await tryAgain();
    expect(await board.call('status')).toMatchObject({
      waiting: 0,
      refused: [expect.stringContaining('HTTP 403')],
    });
    expect(await forum.post('2', 'id')).toEqual({ id: '2' });
  });

  phpTest("is tried five times if the fault is Beadle's, while only its own post waits", async () => {
    const { forum, board } = await StandIn.connected(beadle, RULES);
    const fault = JSON.stringify({
      errors: [{ message: 'Oops', extensions: { code: 'INTERNAL_SERVER_ERROR' } }],
    });
    await intercept(board, async ({ body, response, pass }) =>
      response.end(body.includes('cursed') ? fault : await pass()),
    );
    await board.write(1, 'cursed');
    await board.write(1, 'mended');
    await board.write(2, 'hello');

    for (let attempt = 1; attempt < 5; attempt++) await board.call('catchUp');
    expect([await forum.post('1', 'id'), await forum.post('2', 'id')]).toEqual([null, { id: '2' }]);
    await board.call('catchUp');

    expect(await forum.post('1', 'content')).toEqual({ content: 'mended' });
    // The text that was set aside has been replaced, so there is nothing to send again.
    expect(await board.call('status')).toEqual(QUIET);
  });
});

describe('told to wait by a limit', () => {
  phpTest('a page waits if it has the time, and its post is screened', async () => {
    const { board } = await StandIn.connected(beadle, RULES);
    const busy = {
      errors: [{ message: 'Busy.', extensions: { code: 'RATE_LIMITED', limit: 'any', retryAfter: 1 } }],
    };
    const bodies = await intercept(board, async ({ response, pass }) =>
      bodies.length === 1 ? response.writeHead(429).end(JSON.stringify(busy)) : response.end(await pass()),
    );

    expect(await board.call('screen', 'casino')).toMatchObject({ verdict: 'HOLD' });
    expect(bodies).toHaveLength(2);
    expect(await board.call('status')).toEqual(QUIET);
  });

  phpTest('a page without the time keeps its event, and the next page is not paused', async () => {
    const { forum, board } = await StandIn.connected(beadle, RULES);
    lower({ operationsInFlight: 2 });
    const blocker = await beadle.lock('beadle_post.post');
    const raid = forum.submit(post('raid', 'Hello'));
    await blocker.untilSomeoneWaits();

    await board.write(1, 'casino');
    await Object.assign(board, { timeout: 1.19 }).call('settlePost', 1);
    expect(await board.call('status')).toMatchObject({
      ...QUIET,
      waiting: 1,
      problem: expect.stringContaining('Beadle is busy'),
    });

    await blocker.release();
    await raid;
    await Object.assign(board, { timeout: 30 }).call('catchUp');
    expect(await eventsOf(forum, '1')).toEqual(['insert']);
  });
});
