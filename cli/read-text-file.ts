import { constants } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import iconv from 'iconv-lite';
import { messageOf, OperatorError, systemCode } from '../platform/errors';
import { encodingOf, notText } from '../text/encoding';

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
  const problem = notText(bytes);
  if (problem) throw new OperatorError(`${path} ${problem}.`);

  const { name, marked, doubt } = encodingOf(bytes);
  if (doubt && !encoding)
    console.error(`${path} ${doubt}.${name === 'utf-8' ? '' : ' If that is wrong, pass --encoding.'}`);
  const chosen = marked ? name : (encoding ?? name);
  if (iconv.encodingExists(chosen)) return iconv.decode(bytes, chosen);
  throw new OperatorError(
    `There is no encoding "${encoding}". Try windows-1250, windows-1251 or shift_jis, for example.`,
  );
}
