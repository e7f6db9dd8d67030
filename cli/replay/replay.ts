import { OperatorError } from '../../platform/errors';
import { Client, type ConnectionOptions } from '../client';
import { startProgressBar } from '../progress';
import { readTextFile } from '../read-text-file';
import { printable } from '../terminal';
import { toBatches } from './batches';
import { mapColumns, parseMapOptions } from './columns';
import type { BadRow } from './export-row';
import { readCsv } from './read-csv';
import { looksLikeJson, readJson } from './read-json';
import { sendBatch } from './sender';
import { Summary } from './summary';
import { type ConversionOptions, type ReplayedPost, toPosts } from './to-posts';

export interface ReplayOptions extends ConnectionOptions, ConversionOptions {
  map?: string[];
  encoding?: string;
  deliver?: boolean;
  dryRun?: boolean;
  json?: boolean;
}

const SOME_ROWS_LEFT_OUT = 2;
const FORMAT_OF_COLUMN = new Map<string | undefined, string>([
  ['markdown', 'markdown'],
  ['html', 'html'],
  ['cooked', 'html'],
]);

export async function replay(file: string, options: ReplayOptions): Promise<void> {
  const rows = await readPosts(file, options);
  const posts = rows.filter((row) => 'input' in row);
  const summary = new Summary();
  for (const row of rows) if ('problem' in row) summary.add(row);
  summary.badRows.forEach(printProblem);

  if (options.dryRun) for (const { input } of posts) console.log(JSON.stringify(input));
  else {
    const client = new Client(options);
    if (!options.deliver) await refuseIfConnected(client);
    await send(client, posts, summary);
    console.log(options.json ? JSON.stringify(summary) : String(summary));
  }
  if (summary.badRows.length > 0) process.exitCode = SOME_ROWS_LEFT_OUT;
}

/** Removing years-old posts and warning their authors is not what a replay is usually meant to do. */
async function refuseIfConnected(client: Client): Promise<void> {
  const { connected } = await client.request<{ connected: boolean }>('{ deliveryCounts { connected } }');
  if (connected)
    throw new OperatorError(
      'This forum is connected, so the actions would be carried out there. Pass --deliver if you want that, or rehearse in a forum of its own: see --help.',
    );
}

export async function readPosts(file: string, options: ReplayOptions): Promise<(ReplayedPost | BadRow)[]> {
  const given = parseMapOptions(options.map ?? []);
  const text = await readTextFile(file, options.encoding);
  if (text.trim() === '') throw new OperatorError(`${file} is empty.`);
  const { columns, rows } = looksLikeJson(text) ? readJson(text) : readCsv(text, given);
  const mapping = mapColumns(columns, given);
  console.error(
    printable(
      `Columns: ${Object.entries(mapping)
        .map((pair) => pair.join('='))
        .join(', ')}`,
    ),
  );

  const format = options.format ?? FORMAT_OF_COLUMN.get(mapping.content?.toLowerCase());
  return toPosts(rows, mapping, { ...options, format });
}

function printProblem({ place, problem }: BadRow): void {
  console.error(printable(`${place}: ${problem}.`));
}

async function send(client: Client, posts: readonly ReplayedPost[], summary: Summary): Promise<void> {
  // A wrong address or token should fail now, not after the retries meant for a passing outage.
  await client.request('{ viewer { role } }');
  const known = summary.badRows.length;
  const bar = startProgressBar(posts.length, 'posts');
  try {
    for (const batch of toBatches(posts)) {
      for (const outcome of await sendBatch(client, batch)) summary.add(outcome);
      bar.increment(batch.length);
    }
  } finally {
    bar.stop();
    summary.badRows.slice(known).forEach(printProblem);
  }
}
