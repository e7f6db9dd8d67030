import type { Assessment, AssessmentRequest } from '../../../platform/content/assessment';
import { capitalsShare, lengthOf, wordCount } from '../../../text/signals';
import { OF_TEXT, type TextInput } from './written-text';

const parameters = ['unquoted?'] as const;

export const textAssessment: Assessment<AssessmentRequest, TextInput> = {
  ...OF_TEXT,
  name: 'text',
  description:
    'The text itself. The visible text is the content as a reader sees it, without markup or link addresses.',
  attributes: {
    title: {
      type: 'TEXT',
      field: 'title',
      description: 'The subject line.',
      measure: ({ text }) => text.revision.title,
    },
    content: {
      type: 'TEXT',
      field: 'content',
      description: 'The content as written, markup included.',
      measure: ({ text }) => text.revision.content,
    },
    visible: {
      type: 'TEXT',
      parameters,
      field: 'visible',
      description: 'The visible text.',
      measure: ({ text }, asked) => text.visible(asked).text,
    },
    length: {
      type: 'NUMBER',
      parameters,
      description: 'Characters of visible text. A run of white space counts as one.',
      measure: ({ text }, asked) => lengthOf(text.visible(asked).text),
    },
    wordCount: {
      type: 'NUMBER',
      parameters,
      description: 'Words of visible text.',
      measure: ({ text }, asked) => wordCount(text.visible(asked).text),
    },
    capitalsShare: {
      type: 'NUMBER',
      parameters,
      description: "From 0 to 1: capitals among the visible text's letters that have a case.",
      measure: ({ text }, asked) => capitalsShare(text.visible(asked).text),
    },
    mentionCount: {
      type: 'NUMBER',
      parameters,
      description: 'Mentions such as `@name`.',
      measure: ({ text }, asked) => text.count(text.visible(asked).mentions),
    },
  },
};
