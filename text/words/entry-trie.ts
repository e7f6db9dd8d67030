import type { Span } from '../span';
import type { Edge, Entry } from './entry';
import { ATTACHED, GAP, IN_WORD, type Reading, STRETCH, UNSPACED } from './reading';
import { ANY_LETTERS, Attempts, Node } from './trie-node';

const SPACE = ' '.charCodeAt(0);

/** Finds all of its entries in one pass over a text, at a cost that hardly depends on their number. */
export class EntryTrie {
  private readonly roots: Record<Edge, Node> = {
    word: new Node(-1),
    anywhere: new Node(-1),
    wildcard: new Node(-1),
  };

  constructor(entries: readonly Entry[]) {
    for (const { start, body, end } of entries) {
      let node = this.roots[start];
      for (let at = 0; at < body.length; at++) node = node.grow(body.charCodeAt(at));
      (node.ends ??= new Set()).add(end);
    }
  }

  /** Matches as spans of the reading's source. They may overlap. */
  find(reading: Reading): Span[] {
    return new Search(reading).run(this.roots).map((span) => reading.sourceSpan(span));
  }
}

class Search {
  private readonly matches: Span[] = [];
  private attempts = new Attempts();
  private at = 0;
  private unit = 0;
  private alternatives = '';
  private wordEnd = 0;

  constructor(private readonly reading: Reading) {}

  run({ word, anywhere, wildcard }: Record<Edge, Node>): Span[] {
    const { text, flags, alternatives } = this.reading;
    let current = new Attempts();
    let wordStart = 0;
    const onlyWordsStart = anywhere.isLeaf && wildcard.isLeaf;
    for (let at = 0; at < text.length; at++) {
      const flag = flags[at] ?? 0;
      if (onlyWordsStart && current.count === 0 && at !== wordStart) {
        while ((flags[at] ?? 0) & IN_WORD) at++;
        wordStart = at + 1;
        continue;
      }
      this.at = at;
      this.unit = text.charCodeAt(at);
      this.alternatives = alternatives?.[at] ?? '';

      for (let index = 0; index < current.count; index++) {
        this.carryOn(current.nodes[index] as Node, current.starts[index] ?? 0, flag);
      }
      if (!(flag & ATTACHED)) {
        if (at === wordStart) this.step(word, at);
        this.step(anywhere, at);
      }
      this.step(wildcard, wordStart);
      if (!(flag & IN_WORD)) wordStart = at + 1;

      const spent = current;
      current = this.attempts;
      this.attempts = spent;
      spent.count = 0;
    }
    return this.matches;
  }

  private carryOn(node: Node, start: number, flag: number): void {
    this.step(node, start);
    if (this.repeats(node.unit, flag)) this.enter(node, start);
    else if (flag & GAP) this.attempts.add(node, start);
  }

  /** Whether the current character is more of what led to a node. */
  private repeats(unit: number, flag: number): boolean {
    if (unit === ANY_LETTERS) return !!(flag & (IN_WORD | UNSPACED)) || this.alternatives !== '';
    if (unit === SPACE) return this.unit === SPACE;
    return !!(flag & STRETCH);
  }

  private step(node: Node, start: number): void {
    const child = node.child(this.unit);
    if (child) this.enter(child, start);
    for (let index = 0; index < this.alternatives.length; index++) {
      this.enter(node.child(this.alternatives.charCodeAt(index)), start);
    }
  }

  private enter(node: Node | undefined, start: number): void {
    if (!node) return;
    this.attempts.add(node, start);
    if (node.ends) this.finish(node.ends, start);
    if (!node.wildcard) return;
    this.attempts.add(node.wildcard, start);
    // A wildcard that is a whole word of a phrase may match nothing, and then one space will do for two.
    if (node.unit === SPACE) this.enter(node.wildcard.child(SPACE), start);
  }

  private finish(ends: ReadonlySet<Edge>, start: number): void {
    const { flags } = this.reading;
    const end = this.at + 1;
    const following = flags[end] ?? 0;
    if (ends.has('wildcard')) {
      this.wordEnd = Math.max(this.wordEnd, end);
      while ((flags[this.wordEnd] ?? 0) & (IN_WORD | ATTACHED)) this.wordEnd++;
      this.matches.push({ start, end: this.wordEnd });
    } else if (!(following & ATTACHED) && (ends.has('anywhere') || !(following & IN_WORD))) {
      this.matches.push({ start, end });
    }
  }
}
