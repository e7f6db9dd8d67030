import { eventually } from './eventually';

const DECIDE = `mutation ($posts: [SeenPost!]!, $decision: Decision!, $sanction: SanctionInput, $note: String) {
  decidePosts(posts: $posts, decision: $decision, sanction: $sanction, note: $note) {
    postId refusal { reason message } post { visibility }
    submission { inspection { id event decision actor { name } actions { name state settings actor { name } } } }
  }
}`;

/** Posts as a moderator has read them. */
export const read = (client, ...ids) => Promise.all(ids.map((id) => client.post(id, 'id reviewVersion')));

export const decideOn = (client, posts, decision, more = {}) =>
  client.ask(DECIDE, { posts, decision, ...more });

/** Reads a post and decides on it. */
export async function review(client, id, decision, more = {}) {
  const [result] = await decideOn(client, await read(client, id), decision, more);
  return result;
}

export const queueOf = async (client, fields = 'id', filter = {}) =>
  (
    await client.ask(
      `query ($filter: ReviewFilter) { reviewQueue(filter: $filter, first: 200) { nodes { ${fields} } } }`,
      { filter },
    )
  ).nodes;

export const idsInQueue = async (client, filter = {}) =>
  (await queueOf(client, 'id', filter)).map(({ id }) => id);

export const report = (client, id, reporterId, reason = null) =>
  client.ask(
    `mutation ($id: ID!, $reporterId: ID!, $reason: String) {
      reportPost(id: $id, reporterId: $reporterId, reason: $reason) { inspection { id verdict actions { name state note } } }
    }`,
    { id, reporterId, reason },
  );

export const appeal = (client, id, reason = null) =>
  client.ask(
    'mutation ($id: ID!, $reason: String) { appealPost(id: $id, reason: $reason) { inspection { event } } }',
    { id, reason },
  );

export const moderatorOf = (forum, name, boardIds = null) =>
  forum.withToken({ role: 'MODERATOR', name, boardIds });

/** Follows a job by the query of that name until it has ended. */
export const ended = (client, query, { id }, fields) =>
  eventually(async () => {
    const job = await client.ask(`query ($id: ID!) { ${query}(id: $id) { status error ${fields} } }`, { id });
    expect(job.status).not.toBe('RUNNING');
    return job;
  });

export async function undo(client, input, preview = false) {
  const started = await client.ask(
    'mutation ($input: UndoInput!, $preview: Boolean) { startUndo(input: $input, preview: $preview) { id } }',
    { input, preview },
  );
  const job = await ended(
    client,
    'undo',
    started,
    'total done until tallies { action lifted stands alreadyEnded } samples { outcome note inspection { entityId } }',
  );
  expect(job).toMatchObject({ status: 'COMPLETED', error: null });
  return job;
}

export const visibilities = async (client, ids) =>
  (await client.ask('query ($ids: [ID!]!) { posts(ids: $ids) { visibility } }', { ids })).map(
    ({ visibility }) => visibility,
  );

/** Every node of a connection, a few at a time. The operation takes `$after`. */
export async function allPages(client, query, variables = {}) {
  const nodes = [];
  for (let after = null; ;) {
    const page = await client.ask(query, { ...variables, after });
    nodes.push(...page.nodes);
    if (!page.pageInfo.hasNextPage) return nodes;
    after = page.pageInfo.endCursor;
  }
}
