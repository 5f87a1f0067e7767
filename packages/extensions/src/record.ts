import { lazy } from "@deplark/bazel";
import { Dict, freeze, List, Struct, type Value } from "@deplark/interpreter";

export type Fields = Readonly<Record<string, Value>>;
type LazyFields = Readonly<Record<string, () => Value>>;

/** A record with computed fields. Only its plain fields are printed and compared. */
class LazyStruct extends Struct {
  private readonly computed: ReadonlyMap<string, () => Value>;

  constructor(type: string, fields: Fields, computed: LazyFields) {
    super(new Map(Object.entries(fields)), type);
    this.computed = new Map(
      Object.entries(computed).map(([name, compute]) => [name, lazy(() => frozen(compute()))]),
    );
  }

  override fieldNames(): readonly string[] {
    return [...super.fieldNames(), ...this.computed.keys()];
  }

  override field(name: string): Value | undefined {
    const compute = this.computed.get(name);
    return compute ? compute() : super.field(name);
  }
}

function frozen<Frozen extends Value>(value: Frozen): Frozen {
  freeze([value]);
  return value;
}

/** A typed, frozen record. A field of `computed` is worked out when a script first reads it. */
export function record(type: string, fields: Fields, computed: LazyFields = {}): Struct {
  return frozen(new LazyStruct(type, fields, computed));
}

export function listOf<Item>(items: readonly Item[], convert: (item: Item) => Value): List {
  return new List(items.map((item) => convert(item)));
}

export function strings(items: Iterable<string>): List {
  return new List([...items]);
}

export function dictOf<Item>(
  entries: Iterable<readonly [string, Item]>,
  convert: (item: Item) => Value,
): Dict {
  return new Dict(Array.from(entries, ([key, item]) => [key, convert(item)] as const));
}

/** JavaScript has one type of number where Starlark has two. */
export function toNumber(number: number): bigint | number {
  return Number.isInteger(number) ? BigInt(number) : number;
}
