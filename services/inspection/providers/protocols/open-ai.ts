import { z } from 'zod';
import { jsonIn } from '../../../../platform/http/outbound';
import type { Reply } from '../../../../platform/http/outbound';
import {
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
const REFUSALS = [400, 413, 422];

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
const FAULT = z.object({ error: z.object({ message: z.string() }) });

function valuesOf({ flagged, category_scores: scored }: z.infer<typeof RESULT>): AnswerValues {
  const values = Object.entries(CATEGORIES).flatMap(([name, { of }]) => {
    const given = of.flatMap((category) => scored[category] ?? []);
    return given.length > 0 ? [[name, Math.max(...given)] as const] : [];
  });
  if (values.length === 0) throw nonsense();
  return { ...Object.fromEntries(values), flagged: flagged ?? undefined };
}

function send(texts: readonly string[], line: Line): Promise<Reply> {
  const { key, model } = line.settings;
  return line.post(
    'moderations',
    { input: texts.length === 1 ? texts[0] : texts, model: model ?? undefined },
    key ? { authorization: `Bearer ${key}` } : {},
  );
}

function answersIn(reply: Reply, count: number): ProviderAnswer[] {
  const { results, model: used } = soundJsonIn(reply, MODERATION, jsonIn(reply, FAULT)?.error.message);
  if (results.length !== count)
    throw new ProviderFailure(
      `it gave ${results.length} results for ${count} texts. If it takes one at a time, set the batch size to 1`,
    );
  return results.map((result) => ({
    values: valuesOf(result),
    reason: 'It does not give this category.',
    model: used ?? undefined,
  }));
}

async function test(line: Line): Promise<void> {
  answersIn(await send(['This is a test of the connection.'], line), 1);
}

async function moderate(texts: readonly string[], line: Line, isTested = false): Promise<ProviderAnswer[]> {
  const reply = await send(texts, line);
  if (!REFUSALS.includes(reply.status)) return answersIn(reply, texts.length);

  // Servers do not agree on how to say that a text is at fault. If a harmless one passes, the settings are not.
  if (!isTested) await test(line);
  if (texts.length === 1) return [{ values: {}, reason: 'It refused to score this text.' }];
  // Halving finds the text, and spares the rest.
  const half = Math.ceil(texts.length / 2);
  const first = await moderate(texts.slice(0, half), line, true);
  return [...first, ...(await moderate(texts.slice(half), line, true))];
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
  test,
};
