import { eventually } from './eventually';
import { post, when } from './stories';

/** Holds any post that says "casino". */
export const HOLDS_GAMBLING = {
  $settings: { lists: { gambling: { words: ['casino'] } } },
  post: [when(['words:gambling', '>=', 1], ['unapprove'], { name: 'Gambling' })],
};

/** Each post's text is `casino` and its id. */
export async function hold(forum, ...ids) {
  for (const id of ids) await forum.submit(post(id, `casino ${id}`));
}

export const report = (forum, id, reason, reporterId = 'watcher') =>
  forum.ask(
    'mutation ($id: ID!, $reporterId: ID!, $reason: String) { reportPost(id: $id, reporterId: $reporterId, reason: $reason) { inspection { id } } }',
    { id, reporterId, reason },
  );

export const expectClaim = (forum, id, name) =>
  eventually(async () => {
    const { review } = await forum.post(id, 'review { claim { moderator { name } } }');
    expect(review.claim?.moderator.name).toBe(name);
  });

export const queueRows = (page) => page.getByRole('list', { name: 'Queue' }).getByRole('listitem');

export const decisionBar = (page) => page.getByRole('region', { name: 'Decision' });

/** Waits until the post with this text is on the screen, and the keys would decide on it. */
export async function reading(page, text) {
  await page.getByRole('article').filter({ hasText: text }).waitFor();
  await decisionBar(page).getByRole('button', { name: 'Approve', disabled: false }).waitFor();
}

/** Puts a valve in the page's WebSocket. While it is shut nothing passes, and nobody is told. */
export async function valveOn(page) {
  const valve = { shut: false, sent: [] };
  await page.routeWebSocket('**/graphql', (socket) => {
    if (valve.shut) return socket.close();
    const server = socket.connectToServer();
    socket.onMessage((message) => valve.shut || (valve.sent.push(JSON.parse(message)), server.send(message)));
    server.onMessage((message) => valve.shut || socket.send(message));
  });
  await page.reload();
  return valve;
}

/** Gives a function that makes a forum with these posts held, and a moderator's page that lists them. */
export const queueMaker = (beadle, browser) => async (ids, options) => {
  const forum = await beadle.newForum(HOLDS_GAMBLING);
  await hold(forum, ...ids);
  const page = await browser.signIn(forum, { name: 'night-owl', ...options });
  await queueRows(page)
    .nth(ids.length - 1)
    .waitFor();
  return { forum, page };
};

export const part = (page, name) => page.getByRole('region', { name, exact: true });

export const scoreRow = (page, name) => part(page, 'Scores').getByRole('listitem', { name, exact: true });

/** Rewrites parts of what the log holds of each named local model, so that a test does not rest on its weights. */
export async function logAs(beadle, { id }, changes) {
  const table = 'beadle_inspection.inspection';
  const [{ assessments }] = await beadle.sql(`SELECT assessments FROM ${table} WHERE id = $1`, [id]);
  for (const { name, values } of assessments) {
    for (const [model, measurement] of Object.entries(values))
      Object.assign(measurement, name === 'local' && changes[model]);
  }
  await beadle.sql(`UPDATE ${table} SET assessments = $2 WHERE id = $1`, [id, JSON.stringify(assessments)]);
}
