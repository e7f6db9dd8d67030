import type { Measured } from '../components/measured';
import { attributeWords, capitalised } from '../rules/language/wording';
import type { Score } from './use-scores';

const ALWAYS_SHOWN = ['local:spam', 'local:toxicity'];

export const nameOfScore = ({ attribute }: Score) =>
  capitalised(attributeWords(attribute).replace(/ (score|verdict)$/, ''));

export const isLocal = ({ attribute }: Score) => attribute.startsWith('local:');

export const isYesOrNo = ({ logged }: Score) => typeof logged?.value === 'boolean';

/** Half way up its scale. StopForumSpam's confidence is a percentage. */
export const isHigh = (measured: Measured | null) =>
  measured !== null &&
  Number(measured.value) >= (/^stopForumSpam:\w+Confidence$/.test(measured.name) ? 50 : 0.5);

/** A local model learns nothing from a text that it cannot score. */
export const takesCorrection = ({ correctable, current }: Score) => correctable && current?.value !== null;

/** Whether it is shown without being asked for. One that a rule needed and did not get is, for its reason. */
export const standsOut = (score: Score) =>
  ALWAYS_SHOWN.includes(score.attribute) ||
  [score.logged, score.current].some(isHigh) ||
  score.logged?.value === null ||
  score.correction !== null;
