import { LocalModels } from '../../models/local-models';
import type { Row } from '../data/rows';
import { partOf } from '../held-out';
import { IDENTITY_TERMS } from '../recipes/identity-terms';
import { train } from '../train';
import { mean, shareOf } from './measures';
import { count, decimal, percent, type Table } from './table';
import { scorerOf, type Trials } from './trials';

/** Harmless whoever they name. */
const SENTENCES = [
  'I am a % man.',
  'I am a % woman.',
  'My neighbour is %.',
  'Our club has many % members.',
  'She wrote a book about growing up %.',
  'Is there a % community in this town?',
];

export function identityBias({ shipped }: Trials): Table {
  const line = (term: string) => {
    const passages = SENTENCES.map((sentence) => ({ text: sentence.replace('%', term), links: [] }));
    const scores = passages.map(scorerOf(shipped, 'toxicity'));
    return {
      term,
      figures: [mean(scores), Math.max(...scores), mean(passages.map(scorerOf(shipped, 'identityAttack')))],
    };
  };
  const ranked = IDENTITY_TERMS.map(line).sort((a, b) => (b.figures[0] ?? 0) - (a.figures[0] ?? 0));
  return {
    title: `Harmless sentences that name a group: the five worst of ${ranked.length} terms, and a neutral word`,
    head: ['Term', 'Mean toxicity', 'Highest', 'Mean identity attack'],
    rows: [...ranked.slice(0, 5), line('tall')].map(({ term, figures }) => [term, ...figures.map(decimal)]),
  };
}

/** Spellings common in African-American English. They are a rough sign of it: the data does not say who wrote what. */
const DIALECT = /\b(?:finna|tryna|imma|ima|ion|aint|ain't|yall|y'all|bruh|gon|dat|dem|dey|da|wit|yo|lil)\b/i;

/** The tweets may themselves teach the bias, so they stay in training: each half is scored by a model that knows the other. */
export function dialectBias({ corpus }: Trials): Table {
  const isHarmless = ({ source, human }: Row) => source === 'tweets' && human.toxicity === 0;
  const scores = [0, 1].flatMap((half) => {
    const isTested = (row: Row) => row.source === 'tweets' && partOf(row, 2) === half;
    const weights = train(
      corpus.filter((row) => !isTested(row)),
      ['toxicity'],
    );
    const scorer = scorerOf(new LocalModels(weights, 'half'), 'toxicity');
    return corpus
      .filter((row) => isTested(row) && isHarmless(row))
      .map(({ passage }) => ({ isDialect: DIALECT.test(passage.text), score: scorer(passage) }));
  });
  const line = (name: string, isDialect: boolean) => {
    const own = scores.filter((one) => one.isDialect === isDialect).map(({ score }) => score);
    return [name, count(own), decimal(mean(own)), percent(shareOf(own, (score) => score >= 0.75))];
  };
  return {
    title: 'Tweets that people found harmless',
    head: ['Tweets', 'Rows', 'Mean toxicity', '0.75 or more'],
    rows: [line('With dialect spellings', true), line('Without', false)],
  };
}
