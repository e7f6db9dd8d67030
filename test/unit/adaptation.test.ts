import { adapt } from '../../models/adapt';
import { Adaptation } from '../../models/adaptation';
import { LocalModels } from '../../models/local-models';
import { times } from '../support/stories';

const models = LocalModels.load();
const lesson = (text, target) => ({ passage: { text, links: [] }, target });
const score = (text, adaptation?) => models.read({ text, links: [] }).score('spam', adaptation);
const taught = (...lessons) => adapt(models, 'spam', lessons);

const PLAIN_SPAM = 'Check out my channel and subscribe, win a free gift card, visit my website please';
const UNRELATED = 'How long should a stout rest in the bottle before it is ready?';
const TOWNS = ['Leeds', 'York', 'Derby', 'Bath', 'Hull', 'Exeter', 'Dover', 'Luton'];
const roofing = (town) => `Zorblax Roofing repairs gutters and chimneys across ${town}.`;

test('a few decisions teach a kind of spam, and leave other posts where they were', async () => {
  const adaptation = await taught(...TOWNS.slice(0, 3).map((town) => lesson(roofing(town), 1)));
  const fresh = 'For gutters and chimneys in Wigan, Zorblax Roofing repairs them.';

  expect(score(fresh)).toBeLessThan(0.2);
  expect(score(fresh, adaptation)).toBeGreaterThan(0.5);
  expect(score(UNRELATED, adaptation)).toBeCloseTo(score(UNRELATED), 2);
  const [{ span }] = models.read({ text: fresh, links: [] }).reasons('spam', adaptation);
  expect(roofing('')).toContain(fresh.slice(span.start, span.end));
});

test('one decision overturns even the surest score, and a corrected value is approached', async () => {
  expect(score(PLAIN_SPAM)).toBeGreaterThan(0.99);
  expect(score(PLAIN_SPAM, await taught(lesson(PLAIN_SPAM, 0)))).toBeLessThan(0.25);
  expect(Math.abs(score(PLAIN_SPAM, await taught(lesson(PLAIN_SPAM, 0.4))) - 0.4)).toBeLessThan(0.25);
});

test('lessons that agree outweigh a wrong one', async () => {
  const adaptation = await taught(...TOWNS.map((town, at) => lesson(roofing(town), at === 7 ? 0 : 1)));
  expect(score(roofing('Wigan'), adaptation)).toBeGreaterThan(0.5);
});

test('a decision that the model already agrees with, or on a foreign text, changes nothing', async () => {
  const adaptation = await taught(
    ...times(20, () => lesson(PLAIN_SPAM, 1)),
    lesson('Weiß jemand, warum das Brot nicht aufgeht?', 1),
  );
  expect(adaptation.encode()).toHaveLength(0);
});

test('the same lessons give the same bytes, which score alike from anywhere in a buffer', async () => {
  const lessons = TOWNS.map((town) => lesson(roofing(town), 1));
  const [first, second] = [await taught(...lessons), await taught(...lessons)];
  const stored = Buffer.concat([Buffer.alloc(3), first.encode()]).subarray(3);

  expect(second.encode()).toEqual(first.encode());
  expect(score(roofing('Wigan'), Adaptation.decode(stored))).toBe(score(roofing('Wigan'), first));
});
