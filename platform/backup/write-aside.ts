import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { dirname } from 'node:path';
import type { Writable } from 'node:stream';
import { messageOf, OperatorError, systemCode } from '../errors';

/** Gives a file its name only once it is whole and on the disk. Only its owner can read it. */
export async function writeAside<Result>(
  path: string,
  { replace }: { replace: boolean },
  write: (output: Writable) => Promise<Result>,
): Promise<Result> {
  const draft = `${path}.${randomBytes(4).toString('hex')}.part`;
  const descriptor = openDraft(path, draft, replace);
  const discard = () => fs.rmSync(draft, { force: true });
  process.once('exit', discard);
  const output = fs.createWriteStream(draft, { fd: descriptor, flush: true });
  try {
    const result = await write(output);
    fs.renameSync(draft, path);
    syncFolder(dirname(path));
    return result;
  } finally {
    output.destroy();
    process.off('exit', discard);
    discard();
  }
}

function openDraft(path: string, draft: string, replace: boolean): number {
  try {
    const there = fs.lstatSync(path, { throwIfNoEntry: false });
    if (there && !there.isFile())
      throw new OperatorError(`${path} is not a plain file. Name the file to write.`);
    if (there && !replace) throw new OperatorError(`${path} exists. Choose another name, or pass --force.`);
    return fs.openSync(draft, 'wx', 0o600);
  } catch (error) {
    if (error instanceof OperatorError) throw error;
    const why = systemCode(error) === 'ENOENT' ? 'its folder does not exist' : messageOf(error);
    throw new OperatorError(`Cannot write ${path}: ${why}.`);
  }
}

function syncFolder(folder: string): void {
  // Windows cannot open a folder.
  if (process.platform === 'win32') return;
  const descriptor = fs.openSync(folder, 'r');
  try {
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
