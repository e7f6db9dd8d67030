import { groupBy, indexBy } from '../../platform/collections';

// Each check returns a line for each thing that is wrong. What it expects comes from what the forum sent.

const INSPECTION = 'id entityId revision status data incomplete completesId actions { state }';

/** What Beadle says of a forum once all is calm. */
export async function readRecord({ reading, versions }, ignoredIds) {
  const inspections = await reading.list('inspections', INSPECTION);
  const warnings = [];
  for (const id of new Set(versions.map(({ authorId }) => authorId))) {
    const user = await reading.ask('query ($id: ID!) { user(id: $id) { warnings { inspectionId } } }', {
      id,
    });
    warnings.push(...(user?.warnings ?? []));
  }
  const completed = new Map(inspections.map(({ id, completesId }) => [id, completesId ?? id]));
  return {
    inspections: inspections.filter(({ id }) => !ignoredIds.includes(id)),
    warnings,
    deliveries: await reading.list('deliveries', 'id state targetType targetId'),
    /** The submission that an inspection is of, or completes. */
    submissionOf: ({ inspectionId }) => completed.get(inspectionId),
  };
}

const idOf = ({ receipts }) => receipts[0].id;
const targetOf = ({ targetType, targetId }) => `${targetType} ${targetId}`;
const DUE = { spam: ['post.unapprove', 'user.warn'], idiot: ['user.warn'], hello: [] };

function inspectedOnce({ versions }, { inspections }) {
  const firsts = inspections.filter(({ completesId }) => !completesId);
  const byText = groupBy(firsts, ({ data }) => data.content);
  const completions = groupBy(inspections, ({ completesId }) => completesId);
  return [
    ...versions.flatMap(({ key, content, receipts }) => {
      const found = byText.get(content) ?? [];
      if (found.length !== 1) return `${key} has ${found.length} inspections`;
      const [{ id, incomplete }] = found;
      if (receipts.some((receipt) => receipt.id !== id)) return `${key} has a receipt for another submission`;
      const count = completions.get(id)?.length ?? 0;
      return count === Math.min(incomplete.length, 1) ? [] : `${key} was completed later ${count} times`;
    }),
    ...inspections.flatMap(({ id, status }) => (status === 'COMPLETED' ? [] : `${id} is ${status}`)),
    ...(firsts.length > versions.length ? [`${firsts.length} inspections for ${versions.length} texts`] : []),
  ];
}

function actedOnce({ versions }, { inspections, warnings, submissionOf }) {
  const given = groupBy(warnings, submissionOf);
  return [
    ...versions.flatMap((version) => {
      const count = given.get(idOf(version))?.length ?? 0;
      return count === Number(DUE[version.word].includes('user.warn'))
        ? []
        : `${version.content}: ${count} warnings`;
    }),
    ...inspections.flatMap(({ id, actions }) =>
      actions.flatMap(({ state }) => (state === 'APPLIED' ? [] : `${id} has an action that is ${state}`)),
    ),
  ];
}

function delivered({ versions, carriedOut }, { deliveries, submissionOf }) {
  const bySubmission = groupBy([...carriedOut.values()], submissionOf);
  return [
    ...versions.flatMap((version) => {
      const types = (bySubmission.get(idOf(version)) ?? []).map(({ type }) => type).sort();
      return types.join() === DUE[version.word].join() ? [] : `${version.content}: [${types}] arrived`;
    }),
    ...deliveries.flatMap(({ id, state }) => (state === 'DELIVERED' ? [] : `${id} is ${state}`)),
  ];
}

function deliveredInOrder({ versions, carriedOut }, { deliveries, submissionOf }) {
  const places = new Map(deliveries.map(({ id }, place) => [id, place]));
  const byId = indexBy(versions, idOf);
  const all = [...carriedOut.values()].map((each) => ({ ...each, version: byId.get(submissionOf(each)) }));
  // A completion comes when its provider answers, which may be after a later edit.
  const prompt = all.filter(({ version }) => version?.word === 'spam');
  return [
    ...disorder(all, targetOf, ({ id }) => places.get(id)),
    ...disorder(
      prompt,
      (each) => `${targetOf(each)}, for ${each.version.postId}`,
      ({ version }) => version.revision,
    ),
  ];
}

/** An edit's inspection may begin only when the one before it has ended. */
function editsInOrder({ versions }, { inspections, replay }) {
  const byId = indexBy(versions, idOf);
  const progress = replay.filter(({ id, status }) => byId.has(id) && status !== 'PENDING');
  return [
    ...disorder(
      progress,
      ({ id }) => byId.get(id).postId,
      ({ id }) => byId.get(id).revision,
    ),
    ...inspections.flatMap(({ id, revision }) =>
      byId.has(id) && byId.get(id).revision !== revision ? `${byId.get(id).key} is revision ${revision}` : [],
    ),
  ];
}

/** `replay` is the stream from the same first cursor, read after the last fault. */
const missedNothing =
  (transport) =>
  ({ subscribers }, { inspections, replay }) => {
    const { events } = subscribers.find((each) => each.transport === transport);
    const seen = groupBy(events, ({ id, status }) => `${id} ${status}`);
    const place = replay.findIndex(({ streamCursor }, index) => events[index]?.streamCursor !== streamCursor);
    return [
      ...inspections.flatMap(({ id }) => {
        const count = seen.get(`${id} COMPLETED`)?.length ?? 0;
        return count === 1 ? [] : `the end of ${id} came ${count} times`;
      }),
      ...(place >= 0 ? [`it differs from the replay at event ${place}`] : []),
    ];
  };

function disorder(items, groupOf, rankOf) {
  return [...groupBy(items, groupOf)].flatMap(([group, members]) => {
    const ranks = members.map(rankOf);
    return ranks.some((rank, index) => rank < ranks[index - 1]) ? `${group} came as ${ranks}` : [];
  });
}

export const CHECKS = {
  'every acknowledged submission has exactly one completed inspection': inspectedOnce,
  'each action took effect once': actedOnce,
  'each delivery arrived': delivered,
  "each target's deliveries arrived in order": deliveredInOrder,
  "each post's edits were inspected in order": editsInOrder,
  'a subscriber that resumed over WebSocket missed nothing': missedNothing('ws'),
  'a subscriber that resumed over SSE missed nothing': missedNothing('sse'),
};
