const REUSED_UNITS = 1 << 16;

const reused = new Uint16Array(REUSED_UNITS);
const reusedBytes = Buffer.from(reused.buffer);

/**
 * A text's code units, which a loop reads faster than it can a string's. They are good until the next call,
 * and what follows them in the array means nothing.
 */
export function codeUnitsOf(text: string): Uint16Array {
  if (text.length <= REUSED_UNITS) {
    reusedBytes.write(text, 'utf16le');
    return reused;
  }
  const units = new Uint16Array(text.length);
  Buffer.from(units.buffer).write(text, 'utf16le');
  return units;
}
