import { createHash } from "node:crypto";
import { fail } from "./errors.ts";
import { spend, spendOnInt, spendOnScan } from "./meter.ts";
import {
  Mutable,
  Range,
  requireKnown,
  StarlarkObject,
  Struct,
  Tuple,
  type Value,
} from "./values.ts";

export class Dict extends Mutable {
  readonly type = "dict";
  /**
   * For a dict whose keys cannot all be listed, gives the value of a key that it seems to lack.
   * It is asked only where the lookup would otherwise fail.
   */
  unlisted: ((key: Value) => Value) | undefined;
  private readonly table = new Map<string, readonly [Value, Value]>();

  constructor(entries: Iterable<readonly [Value, Value]> = []) {
    super();
    for (const [key, value] of entries) this.set(key, value);
  }

  get size(): number {
    return this.table.size;
  }

  get(key: Value): Value | undefined {
    return this.table.get(hashKey(key))?.[1];
  }

  set(key: Value, value: Value): void {
    this.checkMutable();
    const hash = hashKey(key);
    this.table.set(hash, [this.table.get(hash)?.[0] ?? key, value]);
  }

  delete(key: Value): void {
    this.checkMutable();
    this.table.delete(hashKey(key));
  }

  entries(): (readonly [Value, Value])[] {
    spend(this.size / 4);
    return [...this.table.values()];
  }

  first(): readonly [Value, Value] | undefined {
    return firstOf(this.table);
  }

  override contents(): Iterable<Value> {
    return [...this.table.values()].flat();
  }
}

export class StarlarkSet extends Mutable {
  readonly type = "set";
  private readonly table = new Map<string, Value>();

  constructor(items: Iterable<Value>) {
    super();
    for (const item of items) this.add(item);
  }

  get size(): number {
    return this.table.size;
  }

  get items(): Value[] {
    spend(this.size / 4);
    return [...this.table.values()];
  }

  first(): Value | undefined {
    return firstOf(this.table);
  }

  has(item: Value): boolean {
    return this.table.has(hashKey(item));
  }

  add(item: Value): void {
    this.checkMutable();
    if (!this.has(item)) this.table.set(hashKey(item), item);
  }

  delete(item: Value): boolean {
    this.checkMutable();
    return this.table.delete(hashKey(item));
  }
}

/** Finding the first entry skips over deleted ones, so it is charged by the size of the table. */
function firstOf<Item>(table: ReadonlyMap<string, Item>): Item | undefined {
  spendOnScan(table.size / 8);
  return table.values().next().value;
}

const identities = new WeakMap<StarlarkObject, number>();
let nextIdentity = 0;

/** V8 hashes a longer string by its length alone, so longer keys are replaced by a digest. */
const LONGEST_KEY = 16_000;

/** A text that two values share if and only if they are equal. */
export function hashKey(value: Value): string {
  const key = spellKey(value);
  spend(2 + key.length / 8);
  if (key.length <= LONGEST_KEY) return key;
  return `h${createHash("sha256").update(key, "utf16le").digest("hex")}`;
}

function joinKeys(keys: readonly string[]): string {
  return keys.map((key) => `${key.length}:${key}`).join("");
}

function spellKey(value: Value): string {
  if (typeof value === "string") return `s${value}`;
  if (typeof value === "number" && Number.isInteger(value)) return spellKey(BigInt(value));
  if (typeof value === "bigint") spendOnInt(value);
  if (!(value instanceof StarlarkObject)) return `n${value}`;
  requireKnown(value);
  if (value instanceof Tuple) return `t${joinKeys(value.items.map(hashKey))}`;
  if (value instanceof Mutable || value instanceof Range) fail(`unhashable type: ${value.type}`);
  if (value instanceof Struct) {
    const fields = [...value.fields].map(([name, field]) => joinKeys([name, field].map(hashKey)));
    return `r${joinKeys(fields.sort())}`;
  }
  if (value.key) return `k${value.type}:${value.key()}`;
  if (!identities.has(value)) identities.set(value, nextIdentity++);
  return `i${identities.get(value)}`;
}
