import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf, OperatorError, systemCode } from '../errors';
import { END_OF_ROWS, FORMAT, type Manifest, manifestShape, VERSION } from './format';

const OPENING = `{"format":"${FORMAT}",`;
/** The opening as an editor may save it: behind a byte order mark, or in UTF-16. */
const OTHER_OPENINGS = [
  Buffer.from(`\ufeff${OPENING}`),
  ...[OPENING, `\ufeff${OPENING}`].flatMap((text) => [
    Buffer.from(text, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
  ]),
].map((bytes) => bytes.toString('latin1'));
const LONGEST_OPENING = Math.max(...OTHER_OPENINGS.map(({ length }) => length));
const GZIP = '\x1f\x8b';
const NEWLINE = 0x0a;
const RETURN = 0x0d;

/** Reads a backup once, from start to end, and holds little more than a row of it at a time. */
export class BackupReader {
  private readonly chunks: AsyncIterator<Buffer, void>;
  /** It always begins at the start of a line. */
  private unread: Buffer = Buffer.alloc(0);
  private fault?: OperatorError;

  constructor(
    private readonly name: string,
    packed: AsyncIterable<Buffer>,
  ) {
    // A failure of either comes out of the iterator.
    const unpacked = pipeline(this.recognised(packed), createGunzip({ chunkSize: 256 * 1024 }), () => {});
    this.chunks = unpacked[Symbol.asyncIterator]();
  }

  async manifest(): Promise<Manifest> {
    while (this.unread.length < LONGEST_OPENING && (await this.readMore()));
    if (OTHER_OPENINGS.some((opening) => this.startsWith(opening)))
      throw this.refusal(edited('in another encoding'));
    if (!this.startsWith(OPENING))
      throw this.refusal('is a gzip file, but not one that "beadle backup" wrote');
    while (!this.unread.includes(NEWLINE) && !this.unread.includes(RETURN)) await this.needMore();
    const line = this.take(this.unread.indexOf(NEWLINE) + 1).toString();
    // Neither JSON nor COPY writes a bare carriage return.
    if (!line || line.includes('\r')) throw this.refusal(edited('with other line ends'));

    const version = Number(/^"version":(\d+)/.exec(line.slice(OPENING.length))?.[1]);
    if (version > VERSION)
      throw this.refusal(`is of format ${version}, from a newer Beadle. Restore it with that`);
    try {
      return manifestShape.parse(JSON.parse(line));
    } catch {
      throw this.refusal('is damaged: its list of tables cannot be read');
    }
  }

  /** The next table's rows, as COPY takes them. */
  async *rows(): AsyncGenerator<Buffer> {
    while (!this.startsWith(END_OF_ROWS)) {
      const end = this.unread.indexOf(`\n${END_OF_ROWS}`);
      const length = (end >= 0 ? end : this.unread.lastIndexOf(NEWLINE)) + 1;
      if (length > 0) yield this.take(length);
      else await this.needMore();
    }
    this.take(END_OF_ROWS.length);
  }

  async skipRows(): Promise<void> {
    for (const rows = this.rows(); !(await rows.next()).done;);
  }

  /** Only now has the checksum been seen, so nothing may be committed before. */
  async finish(): Promise<void> {
    if (this.unread.length > 0 || (await this.readMore()))
      throw this.refusal('is damaged: it goes on after its last table');
  }

  /** Damage can pass for any other fault until the checksum is reached. Reads on, and returns the true one. */
  async blame(error: unknown): Promise<unknown> {
    do this.take(this.unread.length);
    while (await this.readMore().catch(() => false));
    return this.fault ?? error;
  }

  private async *recognised(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let start = '';
    for await (const chunk of packed) {
      if (start.length < OPENING.length) start += chunk.toString('latin1', 0, OPENING.length);
      if (!GZIP.startsWith(start.slice(0, GZIP.length))) throw this.refusal(whatElse(start));
      yield chunk;
    }
    if (!start) throw this.refusal('is empty');
  }

  private async readMore(): Promise<boolean> {
    try {
      const { done, value } = await this.chunks.next();
      if (!done) this.unread = Buffer.concat([this.unread, value]);
      return !done;
    } catch (error) {
      throw (this.fault ??= error instanceof OperatorError ? error : this.refusal(whyUnreadable(error)));
    }
  }

  private async needMore(): Promise<void> {
    if (!(await this.readMore())) throw (this.fault ??= this.refusal(CUT_SHORT));
  }

  private startsWith(text: string): boolean {
    return this.unread.toString('latin1', 0, text.length) === text;
  }

  private take(length: number): Buffer {
    const taken = this.unread.subarray(0, length);
    this.unread = this.unread.subarray(length);
    return taken;
  }

  private refusal(why: string): OperatorError {
    return new OperatorError(`${this.name} ${why}.`);
  }
}

const CUT_SHORT = 'is cut short: it was not written or copied to its end';

const edited = (how: string) =>
  `has been unpacked and saved ${how}. Use the file as "beadle backup" wrote it`;

function whatElse(start: string): string {
  if (start.startsWith(OPENING)) return 'is a backup that has been unpacked. Pack it again with gzip';
  if (/^(?:PGDMP|--\r?\n-- PostgreSQL)/.test(start))
    return 'was written by pg_dump. Restore it with pg_restore or psql';
  // Its first two bytes, once something has decoded and encoded them.
  if (start.startsWith('\xff\xfe\x1f') || /^(?:\xef\xbb\xbf)?.(?:\xef\xbf\xbd|\xc2\x8b)/s.test(start))
    return 'is damaged: it has been saved or copied as text';
  return 'is not a Beadle backup';
}

function whyUnreadable(error: unknown): string {
  const code = systemCode(error);
  if (code === 'Z_BUF_ERROR') return CUT_SHORT;
  if (code.startsWith('Z_'))
    return `is damaged: its bytes have changed since it was written (${messageOf(error)})`;
  if (code === 'ENOENT') return 'does not exist';
  return code === 'EISDIR' ? 'is a folder' : `cannot be read: ${messageOf(error)}`;
}
