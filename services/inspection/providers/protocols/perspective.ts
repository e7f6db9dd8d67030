import { z } from 'zod';
import { jsonIn } from '../../../../platform/http/outbound';
import type { Reply } from '../../../../platform/http/outbound';
import {
  KEEP_TEXT_ANSWERS_MS,
  type Line,
  type Protocol,
  ProviderFailure,
  scores,
  soundJsonIn,
  textInquiry,
} from '../protocol';
import { type ProviderAnswer, ProviderName } from '../provider.entity';

const BASE_URL = 'https://commentanalyzer.googleapis.com/v1alpha1/';
const MAX_BYTES = 20_480;

const ATTRIBUTES = scores({
  TOXICITY: 'rude or unreasonable enough to drive people away',
  SEVERE_TOXICITY: 'toxic in the extreme',
  IDENTITY_ATTACK: 'hostile to someone for who they are',
  INSULT: 'insulting to a person or a group',
  PROFANITY: 'swearing',
  SEXUALLY_EXPLICIT: 'sexual content',
  THREAT: 'a threat of harm',
  FLIRTATION: 'flirting',
  ATTACK_ON_AUTHOR: 'an attack on the author of what is discussed',
  ATTACK_ON_COMMENTER: 'an attack on another member',
  INCOHERENT: 'hard to make sense of',
  INFLAMMATORY: 'meant to provoke',
  LIKELY_TO_REJECT: "likely to be rejected by a newspaper's moderators",
  OBSCENE: 'vulgar language',
  SPAM: 'unsolicited advertising',
  UNSUBSTANTIAL: 'trivial',
});

interface Question {
  text: string;
  attributes: string[];
}

const ANALYSIS = z
  .object({
    // Google's JSON leaves out a number that is 0.
    attributeScores: z
      .record(
        z.string(),
        z.object({
          summaryScore: z
            .object({ value: z.number().min(0).max(1).optional(), type: z.string().optional() })
            .refine(({ value, type }) => value !== undefined || type === 'PROBABILITY'),
        }),
      )
      .optional(),
    languages: z.array(z.string()).optional(),
  })
  .refine(({ attributeScores, languages }) => attributeScores ?? languages);

const FAULT = z.object({
  error: z.object({
    message: z.string(),
    details: z.array(z.object({ errorType: z.string().optional() })).default([]),
  }),
});

const NOT_SCORED = 'It does not score this attribute in the language of the text, or at all.';
const NAMES_ATTRIBUTE = /^(?:Attribute (\w+) does not support|Unknown requested attribute: (\w+))/;

/** Faults of the text, which asking again would not cure. */
const LASTING: Partial<Record<string, string>> = {
  COMMENT_EMPTY: 'It found no text to score.',
  COMMENT_TOO_LONG: 'It found the text too long.',
  LANGUAGE_DETECTION_FAILED: 'It could not tell the language of the text.',
  LANGUAGE_NOT_SUPPORTED_BY_ATTRIBUTE: NOT_SCORED,
};

function call(method: string, body: object, line: Line): Promise<Reply> {
  const { key } = line.settings;
  return line.post(`comments:${method}${key ? `?key=${encodeURIComponent(key)}` : ''}`, body);
}

async function analyze({ text, attributes }: Question, line: Line): Promise<ProviderAnswer> {
  const reply = await call(
    'analyze',
    {
      comment: { text },
      requestedAttributes: Object.fromEntries(attributes.map((name) => [name, {}])),
      doNotStore: line.settings.doNotStore,
      dropUnsupportedAttributes: true,
    },
    line,
  );
  const fault = jsonIn(reply, FAULT)?.error;
  if (reply.status === 400 && fault) {
    // A server that ignores `dropUnsupportedAttributes` refuses all for the sake of one.
    const named = NAMES_ATTRIBUTE.exec(fault.message)?.slice(1) ?? [];
    const rest = attributes.filter((name) => !named.includes(name));
    if (rest.length === 0) return { values: {}, reason: NOT_SCORED };
    if (rest.length < attributes.length) return analyze({ text, attributes: rest }, line);
    const reason = fault.details.map(({ errorType = '' }) => LASTING[errorType]).find(Boolean);
    if (reason) return { values: {}, reason };
  }
  const { attributeScores = {} } = soundJsonIn(reply, ANALYSIS, fault?.message);
  const scored = attributes.flatMap((name) => {
    const summary = attributeScores[name]?.summaryScore;
    return summary ? [[name, summary.value ?? 0] as const] : [];
  });
  return { values: Object.fromEntries(scored), reason: NOT_SCORED };
}

export const perspective: Protocol<Question> = {
  name: ProviderName.PERSPECTIVE,
  title: 'Perspective',
  description:
    "Perspective's scores of the title and the visible text, from the source that `$settings.perspectiveSource` names. By default, the local models.",
  about: null,
  attributes: ATTRIBUTES,
  defaults: { baseUrl: BASE_URL, requestsPerMinute: 60, key: null, doNotStore: true, sendFeedback: false },
  requires: ({ baseUrl }) => (baseUrl === BASE_URL ? ['key'] : []),
  keepAnswersMs: KEEP_TEXT_ANSWERS_MS,

  inquiriesFor: (request) =>
    textInquiry(request, MAX_BYTES, (text) => ({ text, attributes: request.attributes.toSorted() })),
  ask: (questions, line) => Promise.all(questions.map((question) => analyze(question, line))),
  async test(line) {
    const { values } = await analyze(
      { text: 'This is a test of the connection.', attributes: ['TOXICITY'] },
      line,
    );
    if (values.TOXICITY === undefined) throw new ProviderFailure('it gave no score for TOXICITY');
  },
  feedback: {
    attributes: Object.keys(ATTRIBUTES),
    async send({ text }, attribute, value, line) {
      const attributeScores = { [attribute]: { summaryScore: { value, type: 'PROBABILITY' } } };
      const reply = await call('suggestscore', { comment: { text }, attributeScores }, line);
      soundJsonIn(reply, z.object({}), jsonIn(reply, FAULT)?.error.message);
    },
  },
};
