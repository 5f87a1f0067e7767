import type { BinaryOperator, CallExpression, StarlarkFile } from "@deplark/starlark";
import { fail, UnknownValueError } from "./errors.ts";
import { spend, spendOnScan } from "./meter.ts";
import type { Thread } from "./thread.ts";

/** `None` is `null`, an int is a `bigint` and a float is a `number`. */
export type Value = null | boolean | bigint | number | string | StarlarkObject;

export interface Arguments {
  readonly positional: readonly Value[];
  /** If the call has `**value` and that value is unknown, the key `**` holds it. */
  readonly named: ReadonlyMap<string, Value>;
  /** Becomes `Dict.unlisted` of the callee's `**kwargs`. */
  readonly unlisted?: (key: Value) => Value;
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
  /** A text that equal values share. A value without this method equals only itself. */
  key?(): string;
  /** A value that stands for this one when it is ordered among others of its type. */
  sortKey?(): Value;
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

const STEPS_PER_THROW = 50;

/** Runs a computation without effects. If it needs an unknown value, its result is unknown. */
export function orUnknown(compute: () => Value): Value {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof UnknownValueError)) throw error;
    spend(STEPS_PER_THROW);
    return new Unknown(error.message);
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
  /** How many leading items are known. It saves `len` and indexing from scanning the list. */
  private known = 0;

  constructor(readonly items: Value[]) {
    super();
  }

  /** The first unknown item, if there is one. */
  findUnknown(): Unknown | undefined {
    for (; this.known < this.items.length; this.known++) {
      const item = this.items[this.known];
      if (item instanceof Unknown) return item;
      spendOnScan(1);
    }
    return undefined;
  }

  /**
   * Replaces `count` items with `item`, if any. Every change but appending must use this method.
   */
  splice(start: number, count: number, ...item: [] | [Value]): Value[] {
    this.checkMutable();
    if (count !== item.length) spendOnScan(this.items.length - start);
    if (start + count > this.known || item[0] instanceof Unknown) {
      this.known = Math.min(this.known, start);
    } else {
      this.known += item.length - count;
    }
    return this.items.splice(start, count, ...item);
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

const MAX_BOUND = 1n << 127n;

export class Range extends StarlarkObject {
  readonly type = "range";
  readonly length: bigint;

  constructor(
    readonly start: bigint,
    readonly stop: bigint,
    readonly step: bigint,
  ) {
    super();
    if ([start, stop, step].some((each) => each > MAX_BOUND || each < -MAX_BOUND)) {
      fail("the bounds of a range must fit in 128 bits");
    }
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

/** A record with fixed fields, such as a struct or a module. */
export class Struct extends StarlarkObject {
  constructor(
    readonly fields: ReadonlyMap<string, Value>,
    readonly type = "struct",
  ) {
    super();
  }

  override fieldNames(): readonly string[] {
    spend(this.fields.size);
    return [...this.fields.keys()];
  }

  override field(name: string): Value | undefined {
    return this.fields.get(name);
  }

  override contents(): Iterable<Value> {
    return this.fields.values();
  }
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
    for (const inner of value.contents?.() ?? []) {
      if (inner instanceof StarlarkObject) reached.add(inner);
    }
  }
}
