import { MODEL_NAMES, type ModelName } from '../../models/names';
import { ATTRIBUTES, from, type Row, type Source, VIDEOS } from '../data/rows';
import { baseline } from './baseline';
import { auc, mean, type Scored, shareOf } from './measures';
import { count, decimal, percent, type Table } from './table';
import { scored, scorerOf, type Trials } from './trials';

const THRESHOLDS = [0.3, 0.5, 0.75];

const reaching = (scores: readonly Scored[], isPositive: boolean, threshold: number) =>
  shareOf(
    scores.filter((one) => one.isPositive === isPositive),
    ({ score }) => score >= threshold,
  );

export function spam(trials: Trials): Table {
  const measure = (source: Source) => {
    const rows = from(trials.corpus, source);
    const label = ({ human }: Row) => human.spam;
    const models = trials.without(source, 'spam');
    const own = scored(rows, label, scorerOf(models, 'spam'));
    const english = scored(
      rows.filter(({ passage }) => models.read(passage).isEnglish),
      label,
      scorerOf(models, 'spam'),
    );
    const plain = scored(rows, label, baseline(trials.allBut(source), 'spam'));
    return {
      rows,
      figures: [
        auc(own),
        auc(english),
        auc(plain),
        ...THRESHOLDS.map((at) => reaching(own, true, at)),
        reaching(own, false, 0.5),
      ],
    };
  };
  const line = (name: string, { rows, figures }: ReturnType<typeof measure>) => [
    name,
    count(rows),
    ...figures.map((figure, at) => (at < 3 ? decimal(figure) : percent(figure))),
  ];
  const videos = VIDEOS.map(measure);
  const means =
    videos[0]?.figures.map((_, at) => mean(videos.map(({ figures }) => figures[at] ?? NaN))) ?? [];
  return {
    title: 'Spam, trained without the source',
    head: [
      'Source',
      'Rows',
      'AUC',
      'AUC, unknown left out',
      'Baseline',
      ...THRESHOLDS.map((at) => `Spam at ${at}`),
      'Others at 0.5',
    ],
    rows: [
      ...videos.map((video, at) => line(`Video: ${VIDEOS[at]}`, video)),
      line('Mean of the videos', { rows: videos.flatMap(({ rows }) => rows), figures: means }),
      line('Text messages', measure('sms')),
    ],
  };
}

export function toxicity(trials: Trials): Table {
  const line = (name: string, source: Source, labels: 'human' | 'graded') => {
    const rows = from(trials.corpus, source);
    const label = (row: Row) => row[labels].toxicity;
    const own = scored(rows, label, scorerOf(trials.without(source, 'toxicity'), 'toxicity'));
    const plain = scored(rows, label, baseline(trials.allBut(source), 'toxicity'));
    const perspective =
      source === 'talk' ? auc(scored(rows, label, (_, { graded }) => graded.toxicity ?? 0)) : NaN;
    return [
      name,
      count(own),
      ...[auc(own), auc(plain), perspective].map(decimal),
      percent(reaching(own, true, 0.75)),
      percent(reaching(own, false, 0.75)),
    ];
  };
  return {
    title: 'Toxicity, trained without the source',
    head: ['Source', 'Rows', 'AUC', 'Baseline', 'Perspective', 'Toxic at 0.75', 'Others at 0.75'],
    rows: [
      line('Talk pages, judged by people', 'talk', 'human'),
      line('Talk pages, judged by Perspective', 'scoredTalk', 'graded'),
      line('Tweets', 'tweets', 'human'),
      line('Moderation set', 'moderation', 'human'),
    ],
  };
}

/** Beside each is the toxicity model on the same labels, which a narrower model must beat to be of use. */
export function attributes(trials: Trials): Table {
  const sources = [
    ['moderation', 'human'],
    ['scoredTalk', 'graded'],
  ] as const;
  return {
    title: 'Kinds of abuse: AUC, trained without the source',
    head: [
      'Model',
      'Moderation set',
      'Toxicity as a stand-in',
      'Talk pages, judged by Perspective',
      'Toxicity as a stand-in',
    ],
    rows: ATTRIBUTES.map((attribute) => [
      attribute,
      ...sources.flatMap(([source, labels]) =>
        ([attribute, 'toxicity'] as const).map((name) => {
          const scorer = scorerOf(trials.without(source, ...ATTRIBUTES), name);
          return decimal(auc(scored(from(trials.corpus, source), (row) => row[labels][attribute], scorer)));
        }),
      ),
    ]),
  };
}

export function falseAlarms({ benign, shipped }: Trials): Table {
  const sets = Object.entries(benign);
  const share = (name: ModelName, threshold: number) =>
    sets.map(([, passages]) =>
      percent(
        shareOf(passages.map(scorerOf(shipped, name)), (score) => score >= threshold),
        2,
      ),
    );
  return {
    title: 'Harmless forum text, held out from the shipped weights',
    head: ['Scoring', ...sets.map(([name, passages]) => `${name} (${count(passages)})`)],
    rows: [
      ...[0.3, 0.5].map((at) => [`spam, ${at} or more`, ...share('spam', at)]),
      ...MODEL_NAMES.map((name) => [`${name}, 0.75 or more`, ...share(name, 0.75)]),
    ],
  };
}
