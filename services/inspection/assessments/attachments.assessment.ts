import {
  type Assessment,
  type AssessmentRequest,
  type Measurement,
  unknown,
} from '../../../platform/content/assessment';
import type { AttachmentFacts } from '../../../platform/content/submission';
import type { Value } from '../../../rules/vocabulary';
import { OF_TEXT } from './written-text';

type Files = readonly AttachmentFacts[];

/** Unknown if the forum left the fact out for any of the files. */
function fromAll<Fact extends 'bytes' | 'type' | 'name'>(
  fact: Fact,
  combine: (facts: NonNullable<AttachmentFacts[Fact]>[]) => Value,
) {
  return (files: Files): Value | Measurement => {
    const facts = files.map((file) => file[fact]).filter((each) => each !== null && each !== undefined);
    return facts.length === files.length
      ? combine(facts)
      : unknown(`The forum did not give every attachment's ${fact}.`);
  };
}

const largest = (numbers: number[]) => numbers.reduce((most, each) => Math.max(most, each), 0);
const distinct = (texts: string[]) => [...new Set(texts.map((text) => text.trim().toLowerCase()))];

/** Unknown if the forum called a file an image and left out its size. Other files have none. */
function largestImage(sizeOf: (width: number, height: number) => number) {
  return (files: Files): Value | Measurement =>
    files.some(({ type, width, height }) => /^image\//i.test(type ?? '') && !(width && height))
      ? unknown("The forum did not give every image's width and height.")
      : largest(files.map(({ width, height }) => sizeOf(width ?? 0, height ?? 0)));
}

export const attachmentsAssessment: Assessment<AssessmentRequest, Files> = {
  ...OF_TEXT,
  name: 'attachments',
  description: 'The attached files, as the forum describes them. With none, each number is 0.',
  load: (requests) => requests.map(({ submission }) => submission.content?.attachments ?? []),
  attributes: {
    count: { type: 'NUMBER', description: 'How many there are.', measure: (files) => files.length },
    totalBytes: {
      type: 'NUMBER',
      description: 'Their sizes added up.',
      measure: fromAll('bytes', (sizes) => sizes.reduce((sum, size) => sum + size, 0)),
    },
    maxBytes: { type: 'NUMBER', description: 'The size of the largest.', measure: fromAll('bytes', largest) },
    maxWidth: {
      type: 'NUMBER',
      description: 'The width of the widest image, in pixels.',
      measure: largestImage((width) => width),
    },
    maxHeight: {
      type: 'NUMBER',
      description: 'The height of the tallest image, in pixels.',
      measure: largestImage((_, height) => height),
    },
    maxPixels: {
      type: 'NUMBER',
      description: 'Width times height of the largest image.',
      measure: largestImage((width, height) => width * height),
    },
    types: {
      type: 'LIST',
      description: 'Their media types, in lower case.',
      measure: fromAll('type', distinct),
    },
    extensions: {
      type: 'LIST',
      description: 'What follows the last dot of their names, in lower case.',
      measure: fromAll('name', (names) =>
        distinct(names.map((name) => (name.includes('.') ? name.slice(name.lastIndexOf('.') + 1) : ''))),
      ),
    },
  },
};
