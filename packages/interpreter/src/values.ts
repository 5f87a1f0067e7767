import type { BinaryOperator, CallExpression, StarlarkFile } from "@deplark/starlark";
import { fail, UnknownValueError } from "./errors.ts";
import type { Thread } from "./thread.ts";

/** `None` is `null`, an int is a `bigint` and a float is a `number`. */
export type Value = null | boolean | bigint | number | string | StarlarkObject;

export interface Arguments {
  readonly positional: readonly Value[];
  /** The key `**` holds an `Unknown` when more arguments came from one. */
  readonly named: ReadonlyMap<string, Value>;
}

export interface CallSite {
  readonly file: StarlarkFile;
  readonly call: CallExpression;
}

/** Any value but a scalar. An application adds types by extending it. */
export abstract class StarlarkObject {
  abstract readonly type: string;

  /** The names of the fields, for `dir()` and error messages. */
  fieldNames?(): readonly string[];
  field?(name: string): Value | undefined;
  call?(args: Arguments, thread: Thread): Value;
  /** Returns `undefined` for an operation that the type lacks. */
  binary?(operator: BinaryOperator, left: Value, right: Value): Value | undefined;
  /** A text that equal values share. Without it, a value equals only itself. */
  key?(): string;
  /** What `str()` gives, where that differs from `repr()`. */
  str?(): string;
  repr?(): string;
  /** The values that freezing this one must freeze too. */
  contents?(): Iterable<Value>;
}

/**
 * Stands for a value that cannot be seen. Whatever is computed from it is unknown too, and only a
 * statement that branches or loops on it fails. Within a list it stands for any number of items.
 */
export class Unknown extends StarlarkObject {
  readonly type = "unknown";

  /** `name` is what the value is called where it is defined. */
  constructor(readonly name: string) {
    super();
  }

  override field(name: string): Value {
    return new Unknown(name);
  }
}

export function requireKnown(value: Value): void {
  if (value instanceof Unknown) throw new UnknownValueError(value.name);
}

/** Runs a computation that has no effects, and gives an `Unknown` if it met one. */
export function orUnknown(compute: () => Value): Value {
  try {
    return compute();
  } catch (error) {
    if (error instanceof UnknownValueError) return new Unknown(error.message);
    throw error;
  }
}

export abstract class Mutable extends StarlarkObject {
  frozen = false;
  /** How many loops are reading the value. */
  iterations = 0;

  checkMutable(): void {
    if (this.frozen) fail(`cannot change a frozen ${this.type}`);
    if (this.iterations > 0) fail(`cannot change a ${this.type} during iteration over it`);
  }
}

export class List extends Mutable {
  readonly type = "list";

  constructor(readonly items: Value[]) {
    super();
  }

  override contents(): Iterable<Value> {
    return this.items;
  }
}

export class Tuple extends StarlarkObject {
  readonly type = "tuple";

  constructor(readonly items: readonly Value[]) {
    super();
  }

  override contents(): Iterable<Value> {
    return this.items;
  }
}

export class Range extends StarlarkObject {
  readonly type = "range";
  readonly length: bigint;

  constructor(
    readonly start: bigint,
    readonly stop: bigint,
    readonly step: bigint,
  ) {
    super();
    const length = (stop - start + step + (step > 0n ? -1n : 1n)) / step;
    this.length = length > 0n ? length : 0n;
  }

  at(index: bigint): bigint {
    return this.start + index * this.step;
  }

  *[Symbol.iterator](): Iterator<bigint> {
    for (let index = 0n; index < this.length; index++) yield this.at(index);
  }
}

export class Dict extends Mutable {
  readonly type = "dict";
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
    return [...this.table.values()];
  }

  override contents(): Iterable<Value> {
    return this.entries().flat();
  }
}

export class StarlarkSet extends Mutable {
  readonly type = "set";
  private readonly table = new Map<string, Value>();

  constructor(items: Iterable<Value>) {
    super();
    for (const item of items) this.add(item);
  }

  get items(): Value[] {
    return [...this.table.values()];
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

/** A record with fixed fields, such as a struct or a module. */
export class Struct extends StarlarkObject {
  constructor(
    readonly fields: ReadonlyMap<string, Value>,
    readonly type = "struct",
  ) {
    super();
  }

  override fieldNames(): readonly string[] {
    return [...this.fields.keys()];
  }

  override field(name: string): Value | undefined {
    return this.fields.get(name);
  }

  override contents(): Iterable<Value> {
    return this.fields.values();
  }
}

const identities = new WeakMap<StarlarkObject, number>();
let nextIdentity = 0;

/** A text that exactly the equal values share. */
export function hashKey(value: Value): string {
  if (typeof value === "string") return `s${value}`;
  if (typeof value === "number" && Number.isInteger(value)) return `n${BigInt(value)}`;
  if (!(value instanceof StarlarkObject)) return `n${value}`;
  requireKnown(value);
  if (value instanceof Tuple) return `t${JSON.stringify(value.items.map(hashKey))}`;
  if (value instanceof Mutable || value instanceof Range) fail(`unhashable type: ${value.type}`);
  if (value instanceof Struct) {
    const fields = [...value.fields].map(([name, field]) => `${name}=${hashKey(field)}`);
    return `r${JSON.stringify(fields.sort())}`;
  }
  if (value.key) return `k${value.type}:${value.key()}`;
  if (!identities.has(value)) identities.set(value, nextIdentity++);
  return `i${identities.get(value)}`;
}

const SCALAR_TYPES: Readonly<Record<string, string>> = {
  boolean: "bool",
  bigint: "int",
  number: "float",
  string: "string",
};

export function typeOf(value: Value): string {
  return value instanceof StarlarkObject ? value.type : (SCALAR_TYPES[typeof value] ?? "NoneType");
}

/** Makes the values, and all that they reach, immutable. */
export function freeze(values: Iterable<Value>): void {
  const reached = new Set(values);
  for (const value of reached) {
    if (value instanceof Mutable) value.frozen = true;
    if (!(value instanceof StarlarkObject)) continue;
    for (const inner of value.contents?.() ?? []) reached.add(inner);
  }
}
