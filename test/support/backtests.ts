import { ended } from './moderation';

export const START = 'mutation ($input: BacktestInput!) { startBacktest(input: $input) { id } }';
const AGREEMENT = '{ rejectedAndCaught rejectedButAllowed approvedAndAllowed approvedButCaught }';
const RESULTS = `total done counts { judged newlyCaught newlyAllowed stricter milder uncertain }
  agreement ${AGREEMENT} baselineAgreement ${AGREEMENT} conditionals { name mode hits approved rejected unknown }
  gaps { attribute reason notOnRecord count } findings(first: 200) { nodes { change before after inspection { entityId } } }`;

export async function backtest(forum, draft, more = {}) {
  const job = await ended(
    forum,
    'backtest',
    await forum.ask(START, { input: { ruleset: JSON.stringify(draft), ...more } }),
    RESULTS,
  );
  expect(job).toMatchObject({ status: 'COMPLETED', error: null });
  return {
    ...job,
    changes: Object.fromEntries(
      job.findings.nodes.map(({ inspection, change }) => [inspection.entityId, change]),
    ),
  };
}
