import { type Edge, WILDCARD } from './entry';

export const ANY_LETTERS = WILDCARD.charCodeAt(0);

/** A beginning that entries share. `unit` is its last code unit. */
export class Node {
  wildcard: Node | undefined = undefined;
  /** How the entries that end here do so. */
  ends: Set<Edge> | undefined = undefined;
  /** Where `Attempts` last put this node. */
  slot = 0;

  // Most nodes have one child, and most look-ups fail: both are answered without the map.
  private firstChild: Node | undefined = undefined;
  private otherChildren: Map<number, Node> | undefined = undefined;
  private childBits = 0;

  constructor(readonly unit: number) {}

  get isLeaf(): boolean {
    return !this.firstChild;
  }

  child(unit: number): Node | undefined {
    if (!(this.childBits & bitOf(unit))) return undefined;
    return this.firstChild?.unit === unit ? this.firstChild : this.otherChildren?.get(unit);
  }

  grow(unit: number): Node {
    if (unit === ANY_LETTERS) return (this.wildcard ??= new Node(unit));
    const known = this.child(unit);
    if (known) return known;
    const child = new Node(unit);
    this.childBits |= bitOf(unit);
    if (this.firstChild) (this.otherChildren ??= new Map()).set(unit, child);
    else this.firstChild = child;
    return child;
  }
}

/** Matches under way: the node that each has reached, and where it started. Emptied by resetting `count`. */
export class Attempts {
  readonly nodes: Node[] = [];
  readonly starts: number[] = [];
  count = 0;

  /** Keeps one attempt at each node, the earliest, which is what bounds the work for each character. */
  add(node: Node, start: number): void {
    if (node.slot >= this.count || this.nodes[node.slot] !== node) {
      node.slot = this.count++;
      this.nodes[node.slot] = node;
    } else if ((this.starts[node.slot] ?? 0) <= start) return;
    this.starts[node.slot] = start;
  }
}

function bitOf(unit: number): number {
  return 1 << (unit % 31);
}
