import { matchesIn } from '../matches';
import type { Span } from '../span';

export interface CodeBlock extends Span {
  name: string;
  body: Span;
}

/** Elements inside which no tag has effect. The first group of `opening` is the tag's name. */
export function codeBlocks(source: string, opening: RegExp): CodeBlock[] {
  const blocks: CodeBlock[] = [];
  const neverClosed = new Set<string>();
  let reached = 0;
  for (const { 0: tag, 1: written = '', index: start } of matchesIn(source, opening)) {
    const name = written.toLowerCase();
    if (start < reached || neverClosed.has(name)) continue;
    const closing = new RegExp(String.raw`\[/${name}\]`, 'gi');
    closing.lastIndex = start + tag.length;
    const close = closing.exec(source);
    if (close) {
      reached = closing.lastIndex;
      blocks.push({ name, start, end: reached, body: { start: start + tag.length, end: close.index } });
    } else neverClosed.add(name);
  }
  return blocks;
}
