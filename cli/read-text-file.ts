import { constants, isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import iconv from 'iconv-lite';
import { messageOf, OperatorError, systemCode } from '../platform/errors';

const SIGNATURES: [bytes: number[], encoding: string][] = [
  [[0xef, 0xbb, 0xbf], 'utf-8'],
  [[0xff, 0xfe, 0, 0], 'utf-32le'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
];

const NOT_TEXT: [bytes: number[], what: string][] = [
  [[0x50, 0x4b, 3, 4], 'is a spreadsheet or a ZIP archive. Save it as CSV, or unpack it'],
  [[0xd0, 0xcf, 0x11, 0xe0], 'is an Excel workbook. Save it as CSV'],
  [[0x1f, 0x8b], 'is compressed. Unpack it first'],
];

const READ_FAILURES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'you may not read it',
};

/** Reads a file, or standard input for "-", in whichever encoding it was saved. A guess is said aloud. */
export async function readTextFile(path: string, encoding?: string): Promise<string> {
  const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path)).catch((error: unknown) => {
    throw new OperatorError(`Cannot read ${path}: ${READ_FAILURES[systemCode(error)] ?? messageOf(error)}.`);
  });
  if (bytes.length > constants.MAX_STRING_LENGTH)
    throw new OperatorError(`${path} is over 500 MB. Split it into parts.`);
  const marked = ([signature]: [number[], string]) => signature.every((byte, index) => bytes[index] === byte);
  const binary = NOT_TEXT.find(marked);
  if (binary) throw new OperatorError(`${path} ${binary[1]}.`);

  const chosen = SIGNATURES.find(marked)?.[1] ?? encoding ?? unmarkedEncoding(path, bytes);
  if (iconv.encodingExists(chosen)) return iconv.decode(bytes, chosen);
  throw new OperatorError(
    `There is no encoding "${encoding}". Try windows-1250, windows-1251 or shift_jis, for example.`,
  );
}

function unmarkedEncoding(path: string, bytes: Buffer): string {
  // In UTF-16, every other byte of Latin text and punctuation is zero.
  const sample = bytes.subarray(0, 400);
  const zerosAt = (parity: number) =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > sample.length / 5) return 'utf-16le';
  if (zerosAt(0) > sample.length / 5) return 'utf-16be';
  if (isUtf8(bytes)) return 'utf-8';

  // A code page all but never forms a valid sequence of UTF-8, so a file that mostly does is damaged UTF-8.
  const beyondAscii = bytes.toString('utf8', 0, 1 << 20).match(/\P{ASCII}/gu) ?? [];
  const damaged = beyondAscii.filter((character) => character === '\uFFFD').length;
  if (damaged * 2 < beyondAscii.length) {
    console.error(`${path} is UTF-8 with some broken bytes, which are read as U+FFFD.`);
    return 'utf-8';
  }
  console.error(`${path} is not UTF-8, so it is read as Windows-1252. If that is wrong, pass --encoding.`);
  return 'windows-1252';
}
