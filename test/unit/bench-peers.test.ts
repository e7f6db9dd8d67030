import { benchPosts, benchWords } from '../../bench/posts';
import { checkRules, rulesContest } from '../../bench/rules';
import { benchRuleset } from '../../bench/ruleset';
import { checkWords, obscenityContest, profanityContest } from '../../bench/words';

const generated = benchPosts(undefined);
const posts = generated.slice(0, 150);
const words = benchWords();

test('the generated posts are the same each time, and about a tenth of them are bad', () => {
  expect(benchPosts(undefined)).toEqual(generated);
  expect(generated.filter(({ kind }) => kind !== 'benign').length / generated.length).toBeCloseTo(0.1, 1);
  expect(new Set(words).size).toBe(1000);
});

test('a folder that does not hold the data is refused', () => {
  expect(() => benchPosts(`${__dirname}/nowhere`)).toThrow('nowhere is not a folder');
  expect(() => benchPosts(__dirname)).toThrow('beer-posts.jsonl is missing');
});

describe.each([
  ['@2toad/profanity', profanityContest],
  ['obscenity', obscenityContest],
])('beside %s', (peer, contestOf) => {
  const contest = contestOf(posts, words);

  test('both sides find the same words', () => {
    expect(checkWords(contest)).toBeGreaterThan(10);
  });

  test('a side that misses a word fails the run', () => {
    const { beadle } = contestOf([], words.slice(20));
    expect(() => checkWords({ ...contest, beadle })).toThrow(new RegExp(`Beadle found .* and ${peer} `));
  });

  test('posts with nothing to find fail the run', () => {
    expect(() => checkWords({ ...contest, texts: ['A quiet post.'] })).toThrow('nothing to compare');
  });
});

describe('beside the rule engines', () => {
  const source = benchRuleset(words);
  let contest;
  beforeAll(async () => (contest = await rulesContest(posts, source)));

  test('the same of the fifty conditionals match on all sides', async () => {
    expect(JSON.parse(source).post).toHaveLength(50);
    expect(await checkRules(contest)).toBeGreaterThan(30);
  });

  test.each([
    ['json-logic-engine', 'jsonLogicEngine'],
    ['json-rules-engine', 'jsonRulesEngine'],
  ])('the run fails if %s misses a conditional', async (peer, side) => {
    const faulty = { ...contest, [side]: (given) => contest.beadle(given).slice(1) };
    await expect(checkRules(faulty)).rejects.toThrow(new RegExp(`Beadle found .* and ${peer} `));
  });
});
