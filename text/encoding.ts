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

export interface Encoding {
  name: string;
  /** The file itself says so, which outranks what a user says. */
  marked?: boolean;
  /** What to tell the user of a guess. It follows the file's name. */
  doubt?: string;
}

const startsWith =
  (bytes: Uint8Array) =>
  ([signature]: [number[], string]) =>
    signature.every((byte, index) => bytes[index] === byte);

/** Why a file cannot be read as text, if it is of a known other kind. It follows the file's name. */
export function notText(bytes: Uint8Array): string | undefined {
  return NOT_TEXT.find(startsWith(bytes))?.[1];
}

export function encodingOf(bytes: Uint8Array): Encoding {
  const [, name] = SIGNATURES.find(startsWith(bytes)) ?? [];
  if (name) return { name, marked: true };

  // In UTF-16, every other byte of Latin text and punctuation is zero.
  const sample = bytes.subarray(0, 400);
  const zerosAt = (parity: number) =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > sample.length / 5) return { name: 'utf-16le' };
  if (zerosAt(0) > sample.length / 5) return { name: 'utf-16be' };
  if (isUtf8(bytes)) return { name: 'utf-8' };

  // A code page all but never forms a valid sequence of UTF-8, so a file that mostly does is damaged UTF-8.
  const beyondAscii = new TextDecoder().decode(bytes.subarray(0, 1 << 20)).match(/\P{ASCII}/gu) ?? [];
  const damaged = beyondAscii.filter((character) => character === '\uFFFD').length;
  return damaged * 2 < beyondAscii.length
    ? { name: 'utf-8', doubt: 'is UTF-8 with some broken bytes, which are read as U+FFFD' }
    : { name: 'windows-1252', doubt: 'is not UTF-8, so it is read as Windows-1252' };
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
