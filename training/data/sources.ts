import { join } from 'node:path';
import { z } from 'zod';
import type { Passage } from '../../models/passage';
import type { TextFormat } from '../../text/markup/markup';
import { readVisibleText } from '../../text/markup/visible-text';
import { readCsv, readJsonLines, readLabelledLines } from './files';

export function passageOf(source: string, format: TextFormat, title?: string | null): Passage {
  const { text, links } = readVisibleText(source, format);
  return { text: title ? `${title}\n${text}` : text, links: links.map(({ url }) => url) };
}

const number = z.string().trim().min(1, 'is empty').pipe(z.coerce.number());
const share = number.pipe(z.number().min(0).max(1));
const flag = number.pipe(z.literal([0, 1]));
const optionalFlag = z.literal([0, 1]).nullish();

export function readSources(folder: string) {
  const at = (file: string) => join(folder, file);
  return {
    videos: ['01-Psy', '02-KatyPerry', '03-LMFAO'].flatMap((video) =>
      readCsv(at(`spam/Youtube${video}.csv`), z.object({ CONTENT: z.string(), CLASS: flag })).map((row) => ({
        passage: passageOf(row.CONTENT, 'HTML'),
        label: row.CLASS,
      })),
    ),
    sms: readLabelledLines(
      at('spam/SMSSpamCollection.tsv'),
      z.object({ label: z.enum(['ham', 'spam']), text: z.string() }),
    ).map((row) => ({
      passage: passageOf(row.text, 'PLAIN'),
      label: Number(row.label === 'spam'),
    })),
    talk: readCsv(at('toxicity/wikipedia-talk.csv'), z.object({ text: z.string(), api: share })).map(
      (row) => ({
        passage: passageOf(row.text, 'PLAIN'),
        label: row.api,
      }),
    ),
    scored: readCsv(
      at('toxicity/perspective-scores.csv'),
      z.object({
        comment_text: z.string(),
        'TOXICITY@6': share,
        INSULT: share,
        PROFANITY: share,
        THREAT: share,
        IDENTITY_ATTACK: share,
        SEXUALLY_EXPLICIT: share,
      }),
    ).map((row) => ({
      passage: passageOf(row.comment_text, 'PLAIN'),
      labels: {
        toxicity: row['TOXICITY@6'],
        insult: row.INSULT,
        profanity: row.PROFANITY,
        threat: row.THREAT,
        identityAttack: row.IDENTITY_ATTACK,
        sexual: row.SEXUALLY_EXPLICIT,
      },
    })),
    beer: readJsonLines(
      at('benign/beer-posts.jsonl'),
      z.object({
        id: z.number(),
        parent_id: z.string().nullish(),
        html: z.string(),
        title: z.string().nullish(),
        S: optionalFlag,
      }),
    ).map((row) => ({
      ...row,
      passage: passageOf(row.html, 'HTML', row.title),
    })),
  };
}
