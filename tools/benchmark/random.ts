/** A seeded source of choices, so that one size is always one and the same workspace. */
export class Random {
  constructor(private state: number) {}

  /** A whole number from 0 up to, but without, `limit`. */
  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % limit;
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<Item>(items: readonly Item[]): Item {
    const item = items[this.below(items.length)];
    if (item === undefined) throw new Error("nothing to pick from");
    return item;
  }

  /** Up to `count` different items. */
  some<Item>(count: number, items: readonly Item[]): Item[] {
    if (items.length === 0) return [];
    return [...new Set(Array.from({ length: count }, () => this.pick(items)))];
  }
}
