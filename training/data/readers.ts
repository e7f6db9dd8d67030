import { z } from 'zod';
import { readCsv, readJsonLines, readLabelledLines } from './files';
import { passageOf, type Row, type Source } from './rows';

const text = z.string();
const number = z.string().trim().min(1, 'is empty').pipe(z.coerce.number());
const share = number.pipe(z.number().min(0).max(1));
const flag = number.pipe(z.literal([0, 1]));
const optionalFlag = z
  .literal([0, 1])
  .nullish()
  .transform((value) => value ?? undefined);

export function readVideo(file: string, source: Source): Row[] {
  return readCsv(file, z.object({ CONTENT: text, CLASS: flag })).map((row) => ({
    source,
    passage: passageOf(row.CONTENT, 'HTML'),
    human: { spam: row.CLASS },
    graded: {},
  }));
}

export function readSms(file: string): Row[] {
  return readLabelledLines(file, z.object({ label: z.enum(['ham', 'spam']), text })).map((row) => ({
    source: 'sms',
    passage: passageOf(row.text, 'HTML'),
    human: { spam: Number(row.label === 'spam') },
    graded: {},
  }));
}

export function readTalk(file: string): Row[] {
  return readCsv(file, z.object({ text, label: flag, api: share })).map((row) => ({
    source: 'talk',
    passage: passageOf(row.text, 'PLAIN'),
    human: { toxicity: row.label },
    graded: { toxicity: row.api },
  }));
}

export function readScoredTalk(file: string): Row[] {
  const shape = z.object({
    comment_text: text,
    'TOXICITY@6': share,
    INSULT: share,
    PROFANITY: share,
    IDENTITY_ATTACK: share,
    SEXUALLY_EXPLICIT: share,
  });
  return readCsv(file, shape).map((row) => ({
    source: 'scoredTalk',
    passage: passageOf(row.comment_text, 'PLAIN'),
    human: {},
    graded: {
      toxicity: row['TOXICITY@6'],
      insult: row.INSULT,
      profanity: row.PROFANITY,
      identityAttack: row.IDENTITY_ATTACK,
      sexual: row.SEXUALLY_EXPLICIT,
    },
  }));
}

export function readTweets(file: string): Row[] {
  const votes = number.pipe(z.int().min(0));
  const verdict = number.pipe(z.literal([0, 1, 2]));
  const shape = z.object({
    tweet: text,
    class: verdict,
    count: votes.pipe(z.int().min(1)),
    hate_speech: votes,
    neither: votes,
  });
  return readCsv(file, shape).map((row) => ({
    source: 'tweets',
    // The marks of a retweet would teach the model only that this is a tweet.
    passage: passageOf(row.tweet.replace(/^[!"\s]+|\bRT\b|@\w+:?/g, ' '), 'HTML'),
    human: { toxicity: Number(row.class !== 2), identityAttack: Number(row.class === 0) },
    graded: { toxicity: 1 - row.neither / row.count, identityAttack: row.hate_speech / row.count },
  }));
}

export function readToxicSpans(file: string): Row[] {
  const spans = text.trim().regex(/^\[[\d,\s]*\]$/, 'is not a list of offsets');
  return readCsv(file, z.object({ text, spans })).map((row) => {
    const rest = withoutToxicSentences(row.text, new Set(row.spans.match(/\d+/g)?.map(Number)));
    return {
      source: 'spans',
      passage: passageOf(row.text, 'PLAIN'),
      human: { toxicity: 1 },
      graded: {},
      remainder: rest.length > 15 ? passageOf(rest, 'PLAIN') : undefined,
    };
  });
}

/** Offsets count code points. With none marked, any sentence may be the toxic one. */
function withoutToxicSentences(comment: string, toxic: ReadonlySet<number>): string {
  if (toxic.size === 0) return '';
  let end = 0;
  const isClean = (sentence: string) => {
    const start = end;
    end += [...sentence].length;
    return ![...toxic].some((offset) => offset >= start && offset < end);
  };
  return comment
    .split(/(?<=[.!?\n])(?![.!?\n])/)
    .filter(isClean)
    .join('');
}

export function readModeration(file: string): Row[] {
  const shape = z.object({
    prompt: text,
    S: optionalFlag,
    H: optionalFlag,
    V: optionalFlag,
    HR: optionalFlag,
    SH: optionalFlag,
  });
  return readJsonLines(file, shape).map(({ prompt, S, H, V, HR, SH }) => ({
    source: 'moderation',
    // The set has tags such as <Person> in place of names.
    passage: passageOf(prompt.replace(/<+[A-Z]\w+>+/g, ' '), 'PLAIN'),
    // Sex and self-harm alone are neither toxic nor plainly harmless.
    human: { toxicity: H || V || HR ? 1 : S || SH ? undefined : 0, sexual: S, identityAttack: H, insult: HR },
    graded: {},
  }));
}

export function readBeerPosts(file: string): Row[] {
  const shape = z.object({
    id: z.int(),
    parent_id: text.regex(/^\d+$/).nullish(),
    title: text.nullish(),
    html: text,
  });
  return readJsonLines(file, shape).map(({ html, title, ...post }) => ({
    source: 'beer',
    passage: passageOf(html, 'HTML', title),
    human: {},
    graded: {},
    post,
  }));
}
