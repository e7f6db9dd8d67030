import type { Assessment, AssessmentRequest } from '../../../platform/content/assessment';
import { notAmong, OF_TEXT, outside, type TextInput } from './written-text';

const outsideLinks = ({ text, settings }: TextInput) => outside(text.markup.links, settings);

export const coreAssessment: Assessment<AssessmentRequest, TextInput> = {
  ...OF_TEXT,
  name: 'core',
  description: "Ad Rem's measures of words, links and markup.",
  attributes: {
    wordfilterCount: {
      reads: 'wordFilters',
      type: 'NUMBER',
      description: 'Every match of `$settings.wordFilters` in the title and the content.',
      aliases: ['wordfilterMatches'],
      measure: ({ text, settings }) =>
        text.count(settings.wordFilters.flatMap((filter) => text.find(filter))),
    },
    triggerWordsCount: {
      reads: 'triggerWords',
      type: 'NUMBER',
      description:
        'How many different `$settings.triggerWords` stand, as whole words, in the title or the content.',
      measure: ({ text, settings }) =>
        text.count(settings.triggerWords.flatMap((word) => text.find(word).slice(0, 1))),
    },
    mycodeLinkCount: {
      reads: 'linkExceptionHosts',
      type: 'NUMBER',
      description: 'Links in the content, leaving out those to `$settings.linkExceptionHosts`.',
      measure: (input) => input.text.count(outsideLinks(input)),
    },
    mycodeNamedLinkCount: {
      reads: 'linkExceptionHosts',
      type: 'NUMBER',
      description: 'Those links whose text differs from their address.',
      measure: (input) => input.text.count(outsideLinks(input).filter(({ url, label }) => url !== label)),
    },
    mycodeLinkWithNewUrlCount: {
      reads: 'linkExceptionHosts',
      type: 'NUMBER',
      description:
        'Those links whose address the previous revision did not link to. In a new post, all of them.',
      measure: (input) => input.text.count(notAmong(outsideLinks(input), input.previous?.markup.links)),
    },
    mycodeColorCount: {
      type: 'NUMBER',
      description: 'BBCode `[color]` elements in the content.',
      measure: ({ text }) => text.count(text.markup.colors),
    },
    mycodeSizeCount: {
      type: 'NUMBER',
      description: 'BBCode `[size]` elements in the content.',
      measure: ({ text }) => text.count(text.markup.sizes),
    },
    randomProportion: {
      type: 'NUMBER',
      description: 'A random number from 0 to 1, for spot checks. One draw serves the whole inspection.',
      universal: true,
      random: true,
      measure: () => Math.random(),
    },
    0: { type: 'NUMBER', description: 'Always 0.', universal: true, measure: () => 0 },
    1: {
      type: 'NUMBER',
      description: 'Always 1, for a conditional that always matches.',
      universal: true,
      measure: () => 1,
    },
  },
};
