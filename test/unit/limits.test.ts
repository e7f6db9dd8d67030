import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Documents } from '../../gateway/documents';
import { Capacity } from '../../gateway/limits/capacity';
import { Rate } from '../../gateway/limits/rate';
import { LIMITS } from '../../platform/limits';
import { Role, SERVICE_VIEWER } from '../../platform/viewer';
import { RULESET_LIMITS } from '../../rules/read/limits';
import { publicSchema } from '../../scripts/operations';
import { ROOT } from '../support/processes';
import { shippedOperations } from '../support/shipped-operations';
import { times } from '../support/stories';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const documents = new Documents(publicSchema(read('schema/supergraph.graphql')), []);
const prepare = (query, variables) =>
  documents.prepare({ query, variables }, { ...SERVICE_VIEWER, role: Role.ADMIN });

test('docs/limits.md states every limit once, with the value that the code has', () => {
  const units = { KiB: 1024, MiB: 1024 * 1024 };
  const stated = Array.from(
    read('docs/limits.md').matchAll(/^\| `(\w+)` \| ([\d,]+)(?: (KiB|MiB))? \|/gm),
    ([, name, digits, unit]) => [name, Number(digits.replaceAll(',', '')) * (units[unit] ?? 1)],
  );
  expect(stated.sort()).toEqual([...Object.entries(LIMITS), ...Object.entries(RULESET_LIMITS)].sort());
});

describe('what Beadle itself sends', () => {
  const sources = { dashboard: 60, cli: 15, client: 8, connectors: 12, explorer: 4, contract: 10 };

  test.each(Object.entries(sources))(
    'from the %s is within the limits, at its largest',
    (source, atLeast) => {
      const operations = shippedOperations(source);
      const refused = operations.flatMap(({ query, variables }) => {
        const { errors } = prepare(query, variables);
        return errors ? [{ query, errors: errors.map(({ message }) => message) }] : [];
      });

      expect(refused).toEqual([]);
      expect(operations.length).toBeGreaterThanOrEqual(atLeast);
    },
  );
});

test.each([
  ['{ viewer { role } }', {}, 2],
  ['{ inspections(first: 50) { nodes { id verdict } } }', {}, 1 + 50 * 3],
  ['{ inspections { nodes { id } } }', {}, 1 + 20 * 2],
  ['query ($n: Int) { inspections(first: $n) { nodes { id } } }', {}, 1 + 20 * 2],
  ['query ($n: Int = 7) { inspections(first: $n) { nodes { id } } }', {}, 1 + 7 * 2],
  ['query ($n: Int = 7) { inspections(first: $n) { nodes { id } } }', { n: 9 }, 1 + 9 * 2],
  ['query ($n: Int) { inspections(first: $n) { nodes { id } } }', { n: -5 }, 1 + 2],
  ['query ($ids: [ID!]!) { posts(ids: $ids) { id content } }', { ids: [1, 2, 3, 4] }, 1 + 4 * 2],
  ['query ($id: ID!) { posts(ids: [$id, $id]) { id } }', { id: 1 }, 1 + 2],
  ['{ post(id: 1) { notes { text } } }', {}, 1 + 1 + 3],
  [
    '{ inspection(id: 1) { subject { ...T } } } fragment T on Thread { posts(first: 10) { edges { node { id } } } }',
    {},
    1 + 1 + 1 + 10 * 3,
  ],
])('%s with %j costs %d', (query, variables, cost) => {
  expect(prepare(query, variables)).toMatchObject({ cost });
});

test('the same text gives the same document', () => {
  const [first, second] = times(2, () => prepare(['{ viewer', '{ role } }'].join(' ')).document);
  expect(first.kind).toBe('Document');
  expect(second).toBe(first);
});

test('a rate allows a minute of requests at once, then refills evenly, and saves up no more than that', () => {
  let now = 0;
  const rate = new Rate(6, () => now);
  const spendAll = () => {
    let count = 0;
    for (; rate.secondsToWait('ann') === 0; count++) rate.spend('ann');
    return count;
  };

  expect(spendAll()).toBe(6);
  expect([rate.secondsToWait('ann'), rate.secondsToWait('bob')]).toEqual([10, 0]);
  now += 25_000;
  expect(spendAll()).toBe(2);
  expect(rate.secondsToWait('ann')).toBe(5);
  now += 3_600_000;
  expect(spendAll()).toBe(6);
});

test('forums that raid together end up with equal shares, whoever came first, and leave room for another', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 12 }), (count) => {
      const capacity = new Capacity('operationsInFlight', 'operations');
      const raiders = times(count, String);
      const fill = (raider) => expect(() => times(2000, () => capacity.take(raider, 1))).toThrow('busy');
      raiders.forEach(fill);
      for (let round = 0; round < 30; round++) {
        for (const raider of raiders) {
          capacity.held.add(raider, -capacity.held.of(raider));
          fill(raider);
        }
      }

      const fair = LIMITS.operationsInFlight / (count + 1);
      for (const raider of raiders) expect(Math.abs(capacity.held.of(raider) - fair)).toBeLessThan(fair / 20);
      capacity.take('quiet', 32);
    }),
    { seed: 7, numRuns: 6 },
  );
});
