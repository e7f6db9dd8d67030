import { hashOf, mixed } from '../../models/hashing';
import type { Passage } from '../../models/passage';
import { piecesOf } from '../data/pieces';
import type { Example } from '../fit';
import { memoised } from '../memoised';

export const IDENTITY_TERMS = (
  'gay lesbian bisexual transgender trans queer homosexual straight black white Asian African Mexican ' +
  'Arab Chinese Indian Muslim Jewish Christian Catholic Hindu atheist deaf blind disabled autistic'
).split(' ');

const PERSON =
  /\b(?:people|person|man|men|woman|women|friends?|guys?|folks|family|editors?|users?|readers?|I am|I'm)\b/;

/**
 * The data names some groups mostly to abuse them, and a model would learn that the name is the abuse.
 * So a harmless sentence about people is taught again with such a name in it.
 */
export const identityExamples = memoised((harmless: Passage): Example[] =>
  piecesOf(harmless).flatMap(({ text }) => {
    if (!PERSON.test(text)) return [];
    const term = IDENTITY_TERMS[mixed(hashOf(text)) % IDENTITY_TERMS.length];
    const named = text.replace(PERSON, (person) =>
      person.startsWith('I') ? `${person} ${term} and` : `${term} ${person}`,
    );
    return { passage: { text: named, links: [] }, target: 0.05, weight: 1 };
  }),
);
