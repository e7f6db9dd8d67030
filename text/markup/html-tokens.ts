import { Tokenizer } from 'htmlparser2';
import { copyOf, type Piece } from '../mapped-text';
import type { Span } from '../span';

export interface HtmlTag extends Span {
  name: string;
}

export interface HtmlListener {
  text(piece: Piece): void;
  open(tag: HtmlTag, attributes: ReadonlyMap<string, string>): void;
  close(tag: HtmlTag): void;
}

/** Tags and decoded text, with positions. No tree is built, because that is quadratic on deep nesting. */
export function tokenizeHtml(source: string, listener: HtmlListener): void {
  let tag = { name: '', start: 0, attributes: new Map<string, string>() };
  let attribute = { name: '', value: '' };

  const nameAt = (start: number, end: number) => source.slice(start, end).toLowerCase();
  const open = (last: number) =>
    listener.open({ name: tag.name, start: tag.start, end: last + 1 }, tag.attributes);
  const ignore = () => undefined;

  const tokenizer = new Tokenizer(
    // With no entities to look for, it skips ahead to each tag.
    { decodeEntities: source.includes('&') },
    {
      ontext(start, end) {
        // A tag that the source cuts short is reported as text that starts at -1.
        if (start >= 0) listener.text(copyOf(source, start, end));
      },
      ontextentity: (code, end) =>
        listener.text({ text: String.fromCodePoint(code), start: source.lastIndexOf('&', end - 1), end }),
      onopentagname: (start, end) =>
        (tag = { name: nameAt(start, end), start: start - 1, attributes: new Map() }),
      onattribname: (start, end) => (attribute = { name: nameAt(start, end), value: '' }),
      onattribdata: (start, end) => (attribute.value += source.slice(start, end)),
      onattribentity: (code) => (attribute.value += String.fromCodePoint(code)),
      onattribend() {
        if (!tag.attributes.get(attribute.name)) tag.attributes.set(attribute.name, attribute.value);
      },
      onopentagend: open,
      onselfclosingtag: open,
      onclosetag: (start, end) =>
        listener.close({
          name: nameAt(start, end),
          start: source.lastIndexOf('<', start),
          end: source.indexOf('>', end) + 1 || source.length,
        }),
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(source);
  tokenizer.end();
}
