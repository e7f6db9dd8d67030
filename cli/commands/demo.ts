import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { messageOf } from '../../platform/errors';
import { Client } from '../client';
import { DemoForum } from '../demo/demo-forum';
import { FeedReader } from '../demo/feed-reader';

const DEFAULT_PORT = '4001';
const EMAIL = 'admin@demo.example';
const HISTORY = { settled: 450, open: 150 };
const POST_EVERY_MS = 1500;

const CREATE_FORUM = 'mutation { createForum(name: "demo") { secret } }';
const CREATE_TOKEN = 'mutation { createToken(input: { role: FORUM, name: "the demo forum" }) { secret } }';
const PUBLISH =
  'mutation ($source: String!) { publishRuleset(source: $source, comment: "To begin with") { version } }';
const INVITE = 'mutation ($email: String!) { inviteAccount(input: { email: $email, role: ADMIN }) { path } }';

export function addDemoCommand(program: Command): void {
  program
    .command('demo')
    .description('run a separate Beadle with a made-up forum that keeps posting')
    .addHelpText(
      'after',
      `\nIt listens on PORT (${DEFAULT_PORT}), and starts afresh each time in the folder demo/ of BEADLE_DATA_DIR.\nIt never uses DATABASE_URL.`,
    )
    .action(demo);
}

const complain = (what: string) => (error: unknown) => console.error(`${what}: ${messageOf(error)}`);

async function demo(): Promise<void> {
  // Loaded here, so that the other commands start quickly.
  const { readSettings } = await import('../../platform/settings.js');
  const { startBeadle } = await import('../../gateway/start-beadle.js');
  const { discardEmbeddedPostgres } = await import('../../platform/database/embedded/embedded-postgres.js');

  const { PORT, HOST, BEADLE_DATA_DIR, BEADLE_LOG_LEVEL = 'warn' } = process.env;
  const token = randomBytes(24).toString('hex');
  const base = readSettings({
    PORT: PORT || DEFAULT_PORT,
    HOST,
    BEADLE_DATA_DIR,
    BEADLE_LOG_LEVEL,
    BEADLE_ADMIN_TOKEN: token,
  });
  const dataDirectory = join(base.dataDirectory, 'demo');
  await discardEmbeddedPostgres(dataDirectory);

  const beadle = await startBeadle({ ...base, dataDirectory });
  const stopping = new AbortController();
  process.on('SIGINT', () => stopping.abort()).on('SIGTERM', () => stopping.abort());
  try {
    const { client, password } = await setUp(beadle.url, token);
    const [forum, feed] = [new DemoForum(client), new FeedReader(client)];
    await feed.open();
    await forum.post(HISTORY.settled, { settled: true });
    await forum.post(HISTORY.open);
    console.log(
      [
        `Beadle is running its demo at ${beadle.url}`,
        '',
        `  Email     ${EMAIL}`,
        `  Password  ${password}`,
        '',
        'A made-up gardening forum posts every second or two. Ctrl-C stops it.',
      ].join('\n'),
    );
    while (await sleep(POST_EVERY_MS, true, { signal: stopping.signal }).catch(() => false)) {
      // Someone may erase a member whom it is about to report. That is no reason to stop.
      await forum.post(1).catch(complain('A post went wrong'));
      await feed.catchUp().catch(complain('Reading the feed went wrong'));
    }
  } finally {
    await beadle.stop();
  }
  process.exit(0);
}

async function setUp(url: string, operatorToken: string): Promise<{ client: Client; password: string }> {
  const secretOf = async (client: Client, operation: string) =>
    (await client.request<{ secret: string }>(operation)).secret;
  const admin = new Client({
    url,
    token: await secretOf(new Client({ url, token: operatorToken }), CREATE_FORUM),
  });
  await admin.request(PUBLISH, {
    source: readFileSync(join(__dirname, '..', '..', '..', 'examples', 'demo.jsonc'), 'utf8'),
  });

  const { path } = await admin.request<{ path: string }>(INVITE, { email: EMAIL });
  const password = randomBytes(8).toString('hex');
  const accepted = await fetch(`${url}/session/accept`, {
    method: 'POST',
    headers: { origin: url, 'x-beadle-dashboard': '1' },
    body: JSON.stringify({ secret: path.split('#')[1], name: 'Demo admin', password }),
  });
  if (!accepted.ok) throw new Error(`The demo's account could not be made: ${await accepted.text()}`);
  return { client: new Client({ url, token: await secretOf(admin, CREATE_TOKEN) }), password };
}
