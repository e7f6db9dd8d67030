import { RARE_WORD } from './demo-log';
import { growth } from './measure';
import type { Running } from './rig';

const ROUNDS = 100;

const QUEUE = `query ($filter: ReviewFilter) { reviewQueue(filter: $filter, first: 50) { nodes {
  id reasons urgency claim { mine } post { reviewVersion content thread { title } author { name } reports { reason } } } } }`;
const LOG = `query ($filter: InspectionFilter) { inspections(filter: $filter, first: 50) { nodes {
  id outcome verdict event data matchedConditionals actions { name state } subject { ... on Post { author { name } } } } } }`;
const AUDIT = '{ auditLog(first: 50) { nodes { createdAt summary actor { name } } } }';

const PAGES: Record<string, [query: string, filter?: object]> = {
  Queue: [QUEUE],
  'Queue, one board': [QUEUE, { boardIds: ['fruit'] }],
  Log: [LOG],
  'Log, removals': [LOG, { verdicts: ['REMOVE'] }],
  'Log, one conditional': [LOG, { conditional: 'Insult' }],
  'Log, a rare word': [LOG, { search: RARE_WORD }],
  'Log, a common word': [LOG, { search: 'pigeons' }],
  'Audit log': [AUDIT],
};

export interface PageCost {
  page: string;
  smallMs: number;
  largeMs: number;
  ratio: number;
}

/** The cost of each first page with a small history and with a large one. */
export async function pageCosts(small: Running, large: Running): Promise<PageCost[]> {
  const costs: PageCost[] = [];
  for (const [page, [query, filter]] of Object.entries(PAGES)) {
    const reads = [small, large].map(
      ({ client }) =>
        () =>
          client.request<{ nodes: unknown[] }>(query, { filter }),
    );
    const [few, many] = await Promise.all(reads.map(async (read) => (await read()).nodes.length));
    if (!few || few !== many)
      throw new Error(`"${page}" has ${few} and ${many} rows, which cannot be compared.`);
    costs.push({ page, ...(await growth(reads, ROUNDS)) });
  }
  return costs;
}
