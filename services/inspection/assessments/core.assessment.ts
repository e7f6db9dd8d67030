import type { Assessment } from '../../../platform/content/assessment';
import type { RulesetSettings } from '../../../rules/ruleset';
import { hostOf, type Link } from '../../../text/markup/markup';
import type { AssessmentRequest } from './assessor';
import { PostText } from './post-text';

interface Input {
  text: PostText;
  previous: PostText | null;
  settings: RulesetSettings;
}

function outsideLinks({ text, settings }: Input): Link[] {
  return text.markup.links.filter(({ url }) => !settings.linkExceptionHosts.has(hostOf(url) ?? ''));
}

export const coreAssessment: Assessment<AssessmentRequest, Input> = {
  name: 'core',
  description: 'Words, links and markup in the text.',
  version: '1',
  about: null,
  cost: 0,
  load: (requests) =>
    requests.map(({ submission: { content, previous }, settings }) => ({
      text: new PostText(content),
      previous: previous && new PostText(previous),
      settings,
    })),
  attributes: {
    wordfilterCount: {
      type: 'NUMBER',
      description: 'Every match of `$settings.wordFilters` in the title and the content.',
      aliases: ['wordfilterMatches'],
      measure: ({ text, settings }) =>
        text.count(settings.wordFilters.flatMap((filter) => text.find(filter))),
    },
    triggerWordsCount: {
      type: 'NUMBER',
      description:
        'How many different `$settings.triggerWords` stand, as whole words, in the title or the content.',
      measure: ({ text, settings }) =>
        text.count(settings.triggerWords.flatMap((word) => text.find(word).slice(0, 1))),
    },
    mycodeLinkCount: {
      type: 'NUMBER',
      description: 'Links in the content, leaving out those to `$settings.linkExceptionHosts`.',
      measure: (input) => input.text.count(outsideLinks(input)),
    },
    mycodeNamedLinkCount: {
      type: 'NUMBER',
      description: 'Those links whose text differs from their address.',
      measure: (input) => input.text.count(outsideLinks(input).filter(({ url, label }) => url !== label)),
    },
    mycodeLinkWithNewUrlCount: {
      type: 'NUMBER',
      description:
        'Those links whose address the previous revision did not link to. In a new post, all of them.',
      measure(input) {
        const known = new Set(input.previous?.markup.links.map(({ url }) => url));
        return input.text.count(outsideLinks(input).filter(({ url }) => !known.has(url)));
      },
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
      measure: () => Math.random(),
    },
    0: { type: 'NUMBER', description: 'Always 0.', measure: () => 0 },
    1: { type: 'NUMBER', description: 'Always 1, for a conditional that always matches.', measure: () => 1 },
  },
};
