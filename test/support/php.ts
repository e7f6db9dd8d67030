import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT, scratchFolder } from './processes';

const EXTENSIONS = ['curl', 'mbstring', 'pdo_sqlite'];
const modules = spawnSync('php', ['-m'], { encoding: 'utf8' }).stdout?.split('\n') ?? [];
const hasPhp = EXTENSIONS.every((name) => modules.includes(name));

if (!hasPhp) {
  const missing = `No PHP with ${EXTENSIONS.join(', ')} is on PATH.`;
  if (process.env.TEST_REQUIRE_PHP) throw new Error(missing);
  process.stderr.write(`The tests of the MyBB plugin are skipped. ${missing}\n`);
}

export const phpTest = hasPhp ? test : test.skip;

const DAY = 86_400;

/** The plugin's own classes on a stand-in for MyBB. Each call is one PHP process, as each page is. */
export class StandIn {
  folder = scratchFolder();
  timeout = 30;
  /** The stand-in's clock, which only a test moves. */
  now = Math.floor(Date.now() / 1000);

  constructor(
    public address = '',
    public token = '',
  ) {}

  /** A new forum in Beadle, and a board that is connected to it. */
  static async connected(beadle, ruleset) {
    const forum = await beadle.newForum(ruleset);
    const board = new StandIn(beadle.url, (await forum.withToken({ role: 'FORUM' })).token);
    await board.call('connect');
    return { forum, board };
  }

  /** Calls a method of test/php/StandIn/Page.php. Any warning from PHP fails the test. */
  async call(method, ...values) {
    const options = ['-d', 'error_reporting=-1', '-d', 'display_errors=stderr', '-d', 'log_errors=0'];
    const running = promisify(execFile)('php', [...options, join(ROOT, 'test', 'php', 'run.php')], {
      env: { PATH: process.env.PATH },
    });
    running.child.stdin.end(JSON.stringify({ ...this, method, values }));
    const { stdout, stderr } = await running;
    expect(stderr).toBe('');
    return stdout ? JSON.parse(stdout) : undefined;
  }

  /** What the board holds: `posts`, `locks` and `bans` by id, and `done`, every change that the plugin made. */
  get state() {
    const file = join(this.folder, 'board.json');
    const empty = { posts: {}, locks: {}, bans: {}, done: [] };
    return existsSync(file) ? { ...empty, ...JSON.parse(readFileSync(file, 'utf8')) } : empty;
  }

  /** As the board's own staff would. */
  set(part, id, value) {
    const { state } = this;
    writeFileSync(
      join(this.folder, 'board.json'),
      JSON.stringify({ ...state, [part]: { ...state[part], [id]: value } }),
    );
  }

  /** Saves a post by user 7 in thread 3, and writes it to the outbox. */
  write(pid, message, { visible = 1, held = false } = {}) {
    this.set('posts', pid, held ? 0 : visible);
    return this.call('write', pid, message, held);
  }

  inDays(days) {
    return this.now + days * DAY;
  }
}
