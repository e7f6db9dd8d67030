import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { OperatorError } from '../../errors';
import { anyoneCanReach, locateBinaries } from './binaries';

export const DATABASE_USER = 'beadle';

const INITDB_OPTIONS = [
  `--username=${DATABASE_USER}`,
  '--auth=scram-sha-256',
  '--encoding=UTF8',
  '--locale=C',
  '--locale-provider=builtin',
  '--builtin-locale=C.UTF-8',
];

/** PostgreSQL's files in a data directory, and the means to run its programs on them. */
export class Cluster {
  readonly directory: string;
  private readonly logFile: string;
  private readonly passwordFile: string;
  /** PostgreSQL refuses to run as root. */
  private readonly user: { uid: number; gid: number } | undefined;
  private readonly binaries: string;

  constructor(dataDirectory: string) {
    this.directory = join(dataDirectory, 'postgres');
    this.logFile = join(dataDirectory, 'postgres.log');
    this.passwordFile = join(dataDirectory, 'postgres.password');
    fs.mkdirSync(dataDirectory, { recursive: true });
    this.user = process.getuid?.() === 0 ? this.unprivilegedUser() : undefined;
    this.binaries = locateBinaries({ forAnotherUser: !!this.user });
  }

  get password(): string {
    return fs.readFileSync(this.passwordFile, 'utf8').trim();
  }

  /** Built aside and then renamed, so that a start that is killed leaves no half-made cluster. */
  async createIfMissing(): Promise<void> {
    if (fs.existsSync(this.directory)) return this.handOver(this.directory);
    const parent = dirname(this.directory);
    for (const leftover of fs.readdirSync(parent).filter((name) => name.startsWith('postgres.new-'))) {
      fs.rmSync(join(parent, leftover), { recursive: true, force: true, maxRetries: 5 });
    }
    const draft = fs.mkdtempSync(`${this.directory}.new-`);
    fs.writeFileSync(this.passwordFile, `${randomBytes(24).toString('hex')}\n`, { mode: 0o600 });
    this.handOver(draft);

    const [status] = (await once(this.initdb(draft), 'exit')) as [number | null];
    if (status !== 0) throw this.failure('could not be set up');
    fs.renameSync(draft, this.directory);
  }

  runServer(settings: Record<string, string | number>): ChildProcess {
    const options = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
    return this.run('postgres', this.directory, options);
  }

  failure(what: string): OperatorError {
    const lines = fs.readFileSync(this.logFile, 'utf8').trim().split('\n');
    const reason = lines.findLast((line) => /FATAL|PANIC|error/.test(line)) ?? lines.at(-1);
    return new OperatorError(`The embedded PostgreSQL ${what}: ${reason} (see ${this.logFile})`);
  }

  private initdb(directory: string): ChildProcess {
    if (!this.user)
      return this.run('initdb', directory, [...INITDB_OPTIONS, `--pwfile=${this.passwordFile}`]);
    // The other user may not reach the password file by its path, but can read it as standard input.
    fs.chownSync(this.passwordFile, this.user.uid, this.user.gid);
    const password = fs.openSync(this.passwordFile, 'r');
    const child = this.run('initdb', directory, [...INITDB_OPTIONS, '--pwfile=/dev/stdin'], password);
    fs.closeSync(password);
    return child;
  }

  private run(program: string, directory: string, options: string[], input?: number): ChildProcess {
    const log = fs.openSync(this.logFile, 'a', 0o600);
    const child = spawn(
      join(this.binaries, 'bin', program),
      ['-D', this.pathFromWithin(directory), ...options],
      {
        ...this.user,
        cwd: directory,
        env: { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot },
        stdio: [input ?? 'ignore', log, log],
        // Out of Ctrl-C's reach, so that Beadle can finish its work first.
        detached: true,
        windowsHide: true,
      },
    );
    fs.closeSync(log);
    return child;
  }

  /** Under a private folder such as /root, the other user can name the cluster only as its own working directory. */
  private pathFromWithin(directory: string): string {
    if (!this.user || anyoneCanReach(dirname(directory))) return directory;
    if (process.platform === 'linux') return '/proc/self/cwd';
    throw new OperatorError(
      `PostgreSQL cannot reach ${directory}. Run Beadle as an ordinary user, or set BEADLE_DATA_DIR.`,
    );
  }

  private unprivilegedUser(): { uid: number; gid: number } {
    const owner = fs.statSync(this.directory, { throwIfNoEntry: false });
    if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
    const idOfNobody = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
    return { uid: idOfNobody('-u'), gid: idOfNobody('-g') };
  }

  /** A cluster that root has made or copied into place. */
  private handOver(directory: string): void {
    if (!this.user || fs.statSync(directory).uid === this.user.uid) return;
    for (const entry of [...fs.readdirSync(directory, { recursive: true, encoding: 'utf8' }), '.']) {
      fs.lchownSync(join(directory, entry), this.user.uid, this.user.gid);
    }
    fs.chmodSync(directory, 0o700);
  }
}
