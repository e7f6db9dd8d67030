import { z } from 'zod';
import {
  jsonIn,
  KEEP_TEXT_ANSWERS_MS,
  type Line,
  nonsense,
  type Protocol,
  ProviderFailure,
  scores,
  soundJsonIn,
  textInquiry,
} from '../protocol';
import { type AnswerValues, type ProviderAnswer, ProviderName } from '../provider.entity';

const BASE_URL = 'https://api.openai.com/v1/';
/** The service states no limit. */
const MAX_BYTES = 20_480;

/** Each attribute is the highest score of its categories. */
const CATEGORIES: Record<string, { of: string[]; what: string }> = {
  abuse: {
    of: ['harassment', 'harassment/threatening', 'hate', 'hate/threatening'],
    what: 'the highest of harassment and hate, threatening or not',
  },
  threatening: {
    of: ['harassment/threatening', 'hate/threatening'],
    what: 'the higher of the two threatening categories',
  },
  ...Object.fromEntries(
    [
      ...['harassment', 'harassment/threatening', 'hate', 'hate/threatening', 'illicit', 'illicit/violent'],
      ...[
        'self-harm',
        'self-harm/instructions',
        'self-harm/intent',
        'sexual',
        'sexual/minors',
        'violence',
        'violence/graphic',
      ],
    ].map((category) => [
      category.replace(/[-/](.)/g, (_, letter: string) => letter.toUpperCase()),
      { of: [category], what: `the category \`${category}\`` },
    ]),
  ),
};

const RESULT = z.object({
  flagged: z.boolean().nullish(),
  category_scores: z.record(z.string(), z.number().min(0).max(1).nullable()),
});
const MODERATION = z.object({ model: z.string().nullish(), results: z.array(RESULT) });
const FAULT = z.object({
  error: z.object({ message: z.string(), param: z.string().nullish(), code: z.unknown().optional() }),
});

function valuesOf({ flagged, category_scores: scored }: z.infer<typeof RESULT>): AnswerValues {
  const values = Object.entries(CATEGORIES).flatMap(([name, { of }]) => {
    const given = of.flatMap((category) => scored[category] ?? []);
    return given.length > 0 ? [[name, Math.max(...given)] as const] : [];
  });
  if (values.length === 0) throw nonsense();
  return { ...Object.fromEntries(values), flagged: flagged ?? undefined };
}

async function moderate(texts: readonly string[], line: Line): Promise<ProviderAnswer[]> {
  const { key, model } = line.settings;
  const reply = await line.post(
    'moderations',
    { input: texts.length === 1 ? texts[0] : texts, model: model ?? undefined },
    key ? { authorization: `Bearer ${key}` } : {},
  );
  const fault = jsonIn(reply, FAULT)?.error;
  const blamesText = fault?.param?.startsWith('input') || fault?.code === 'context_length_exceeded';
  if (reply.status === 413 || ([400, 422].includes(reply.status) && blamesText)) {
    if (texts.length === 1) return [{ values: {}, reason: 'It refused to score this text.' }];
    // Halving finds the text at fault, and spares the rest.
    const half = Math.ceil(texts.length / 2);
    return [...(await moderate(texts.slice(0, half), line)), ...(await moderate(texts.slice(half), line))];
  }
  const { results, model: used } = soundJsonIn(reply, MODERATION, fault?.message);
  if (results.length !== texts.length)
    throw new ProviderFailure(
      `it gave ${results.length} results for ${texts.length} texts. If it takes one at a time, set the batch size to 1`,
    );
  return results.map((result) => ({
    values: valuesOf(result),
    reason: 'It does not give this category.',
    model: used ?? undefined,
  }));
}

export const openAi: Protocol<string> = {
  name: ProviderName.OPEN_AI,
  title: 'OpenAI moderation',
  description: 'What an OpenAI-compatible moderation endpoint makes of the title and the visible text.',
  about: null,
  attributes: {
    flagged: { type: 'BOOLEAN', description: "Whether any category is over the service's own threshold." },
    ...scores(Object.fromEntries(Object.entries(CATEGORIES).map(([name, { what }]) => [name, what]))),
  },
  defaults: { baseUrl: BASE_URL, requestsPerMinute: 240, key: null, batchSize: 16, model: null },
  requires: ({ baseUrl }) => (baseUrl === BASE_URL ? ['key'] : []),
  largestBatch: 32,
  keepAnswersMs: KEEP_TEXT_ANSWERS_MS,

  inquiriesFor: (request) => textInquiry(request, MAX_BYTES, (text) => text),
  ask: moderate,
  test: (line) => moderate(['This is a test of the connection.'], line),
};
