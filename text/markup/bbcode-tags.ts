import { matchesIn } from '../matches';
import type { Span } from '../span';

export interface Tag extends Span {
  name: string;
  closing: boolean;
  /** What follows the name, with its "=" or space. */
  argument: string;
}

export interface Element extends Span {
  argument: string;
  body: Span;
}

const TAG = /\[(\/?)(h[1-6]|[a-z]+|\*)((?:[= ](?:[^[\]\r\n]|\[\])*)?)\]/gi;

/** The same, but the name of someone who is quoted may have brackets: `[quote="Ann [Admin]"]`. */
export const TAG_WITH_NAMES =
  /\[(\/?)(h[1-6]|[a-z]+|\*)((?<=\[quote)[= ](?:[^[\]\r\n]|\[[^[\]\r\n]{0,40}\])*(?=\])|(?:[= ](?:[^[\]\r\n]|\[\])*)?)\]/gi;

/** A text's BBCode tags. Each is taken by at most one element; the rest are ordinary text. */
export class Tags {
  /** The tags that a forum renders, so far. */
  readonly taken = new Set<Tag>();
  private readonly byName = new Map<string, Tag[]>();

  constructor(text: string, search = TAG) {
    for (const { 0: whole, 1: slash, 2: name = '', 3: argument = '', index } of matchesIn(text, search)) {
      if (slash && argument) continue;
      const tag = {
        name: name.toLowerCase(),
        closing: !!slash,
        argument,
        start: index,
        end: index + whole.length,
      };
      const namesakes = this.byName.get(tag.name);
      if (namesakes) namesakes.push(tag);
      else this.byName.set(tag.name, [tag]);
    }
  }

  /** Takes tags that need no partner. */
  takeSingles(name: string): void {
    for (const tag of this.free(name)) this.taken.add(tag);
  }

  /** Takes each opening tag with the next closing one. An opening tag between them stays text. */
  takeFlat(name: string, argument: RegExp): Element[] {
    const elements: Element[] = [];
    let open: Tag | undefined;
    for (const tag of this.free(name)) {
      if (!tag.closing) open ??= argument.test(tag.argument) ? tag : undefined;
      else if (open) {
        elements.push(this.take(open, tag));
        open = undefined;
      }
    }
    return elements;
  }

  /** Takes each closing tag with the nearest opening one before it. */
  takeNested(name: string, argument: RegExp): Element[] {
    const elements: Element[] = [];
    const stack: Tag[] = [];
    for (const tag of this.free(name)) {
      if (!tag.closing) {
        if (argument.test(tag.argument)) stack.push(tag);
        continue;
      }
      const open = stack.pop();
      if (open) elements.push(this.take(open, tag));
    }
    return elements;
  }

  /** Takes elements whose body is one address: their two tags have none of the same name between. */
  takeAdjacent(name: string, argument: RegExp, accept: (body: Span) => boolean): Element[] {
    const tags = this.free(name);
    return tags.flatMap((close, index) => {
      const open = tags[index - 1];
      if (!close.closing || !open || open.closing || !argument.test(open.argument)) return [];
      return accept({ start: open.end, end: close.start }) ? [this.take(open, close)] : [];
    });
  }

  private free(name: string): Tag[] {
    return (this.byName.get(name) ?? []).filter((tag) => !this.taken.has(tag));
  }

  private take(open: Tag, close: Tag): Element {
    this.taken.add(open).add(close);
    return {
      start: open.start,
      end: close.end,
      argument: open.argument.slice(1),
      body: { start: open.end, end: close.start },
    };
  }
}
