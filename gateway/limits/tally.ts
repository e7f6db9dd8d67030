/** How much each key holds. One that holds nothing takes no memory. */
export class Tally {
  total = 0;
  private readonly held = new Map<string, number>();

  of(key: string): number {
    return this.held.get(key) ?? 0;
  }

  add(key: string, amount: number): void {
    const held = this.of(key) + amount;
    if (held === 0) this.held.delete(key);
    else this.held.set(key, held);
    this.total += amount;
  }
}
