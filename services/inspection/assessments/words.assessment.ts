import { type Assessment, type AssessmentRequest, unknown } from '../../../platform/content/assessment';
import { EACH_LIST } from '../../../rules/attribute-names';
import { OF_TEXT, type TextInput } from './written-text';

export const wordsAssessment: Assessment<AssessmentRequest, TextInput> = {
  ...OF_TEXT,
  name: 'words',
  description: 'The named lists of `$settings.lists`.',
  attributes: {
    [EACH_LIST]: {
      reads: 'lists',
      type: 'NUMBER',
      description: "The list's matches in the title and the visible text.",
      parameters: ['unquoted?'],
      measure({ text, settings }, asked) {
        const list = settings.lists.get(asked.name);
        return list ? text.count(text.findListed(list, asked)) : unknown('There is no such list.');
      },
    },
  },
};
