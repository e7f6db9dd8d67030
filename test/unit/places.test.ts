import { countOvertaking, keepPlaces } from '../../dashboard/src/queue/places';

const itemsOf = (ids) => [...ids].map((id) => ({ id }));

/** The rows after each of these answers in turn. A capital marks one that has gone. */
const rowsAfter = (answers, complete) =>
  answers
    .reduce((places, ids) => keepPlaces(places, itemsOf(ids), complete), [])
    .map(({ item, gone }) => (gone ? item.id.toUpperCase() : item.id))
    .join('');

test('what leaves keeps its place, and what arrives goes last', () => {
  expect(rowsAfter(['abc', 'uac'], true)).toBe('aBcu');
  expect(rowsAfter(['abc', 'ac', 'acb'], true)).toBe('abc');
});

test('a row that an arrival pushes off the page has not gone', () => {
  expect(rowsAfter(['abc', 'uab', 'uab'], false)).toBe('abcu');
  expect(rowsAfter(['abc', 'acd'], false)).toBe('aBcd');
});

test('only arrivals that belong higher up count as overtaking', () => {
  const places = keepPlaces([], itemsOf('abuvz'), true);

  expect(countOvertaking(places, itemsOf('uavbz'))).toBe(2);
});
