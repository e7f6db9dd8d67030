import type { Passage } from '../../models/passage';
import { FOREIGN_TEXTS } from './foreign-texts';
import { shareOf } from './measures';
import { count, percent, type Table } from './table';
import type { Trials } from './trials';

export function language(trials: Trials): Table {
  const heldOut = (source: 'talk' | 'tweets') => trials.heldOut(source).map(({ passage }) => passage);
  const sets: Record<string, Passage[]> = {
    ...trials.benign,
    'Talk pages': heldOut('talk'),
    Tweets: heldOut('tweets'),
    'Model-written sentences in other languages': FOREIGN_TEXTS.map((text) => ({ text, links: [] })),
  };
  return {
    title: 'Unknown, as not English',
    head: ['Texts', 'Rows', 'Unknown'],
    rows: Object.entries(sets).map(([name, passages]) => [
      name,
      count(passages),
      percent(shareOf(passages, (passage) => !trials.shipped.read(passage).isEnglish)),
    ]),
  };
}
