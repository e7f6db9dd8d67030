import { createScanner } from 'jsonc-parser';
import { type Path, withoutMark } from '../source/tree';

export interface Cursor {
  /** Of the value that is being written, or of the object if it is a property's name. */
  path: Path;
  atName: boolean;
  /** What a completion replaces: the whole word or text under the cursor, with its quotes. */
  from: number;
  to: number;
  /** The part of that before the cursor, without the opening quote. */
  typed: string;
}

interface Frame {
  step: string | number;
  /** In an object: whether the colon has been passed. */
  atValue: boolean;
  isFilled: boolean;
}

/** Where the cursor is in JSON that may be half written. Undefined where nothing can be written. */
export function cursorAt(source: string, offset: number): Cursor | undefined {
  const scanner = createScanner(withoutMark(source), false);
  const frames: Frame[] = [];
  let [from, to] = [offset, offset];

  for (scanner.scan(); scanner.getTokenOffset() < offset; scanner.scan()) {
    const [start, end] = [scanner.getTokenOffset(), scanner.getPosition()];
    const token = source.slice(start, end);
    const frame = frames.at(-1);
    if (/^\/[/*]/.test(token)) {
      if (offset < end || (offset === end && !/^\/\*[^]*\*\/$/.test(token))) return undefined;
    } else if (token === '{' || token === '[') {
      if (frame) frame.isFilled = true;
      frames.push({ step: token === '[' ? 0 : '', atValue: token === '[', isFilled: false });
    } else if (token === '}' || token === ']') frames.pop();
    else if (!frame || token.trim() === '') continue;
    else if (token === ':') Object.assign(frame, { atValue: true, isFilled: false });
    else if (token === ',') {
      const next = typeof frame.step === 'number' ? { step: frame.step + 1 } : { step: '', atValue: false };
      Object.assign(frame, next, { isFilled: false });
    } else {
      const isClosed = /^"(?:[^"\\]|\\.)*"$/.test(token);
      if (offset < end || (offset === end && !isClosed)) {
        // Text without its closing quote runs to the end of the line, which is not ours to replace.
        [from, to] = [start, isClosed || !token.startsWith('"') ? end : offset];
        break;
      }
      if (!frame.atValue) frame.step = scanner.getTokenValue();
      frame.isFilled = true;
    }
  }

  const frame = frames.at(-1);
  if (!frame || frame.isFilled) return undefined;
  const steps = frames.map(({ step }) => step);
  const typed = source.slice(from, offset).replace(/^"/, '');
  return { path: frame.atValue ? steps : steps.slice(0, -1), atName: !frame.atValue, from, to, typed };
}
