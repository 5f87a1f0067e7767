import {
  Dict,
  List,
  pure,
  spend,
  StarlarkObject,
  Tuple,
  Unknown,
  type Value,
} from "@deplark/interpreter";

export class Depset extends StarlarkObject {
  readonly type = "depset";

  constructor(readonly items: readonly Value[]) {
    super();
  }

  override field(name: string): Value | undefined {
    return name === "to_list" ? pure(name, () => new List([...this.items])) : undefined;
  }
}

/** A symbol of a workspace file that failed to load. It is never taken for the rule of its name. */
export class BrokenSymbol extends Unknown {
  override field(name: string): Value {
    return new BrokenSymbol(name);
  }
}

/** Copies the lists and dicts of a value, so that a macro can change the copy. */
export function copyValue(value: Value): Value {
  spend(1);
  if (value instanceof List) return new List(value.items.map(copyValue));
  if (value instanceof Tuple) return new Tuple(value.items.map(copyValue));
  if (!(value instanceof Dict)) return value;
  const copy = new Dict(value.entries().map(([key, item]) => [key, copyValue(item)]));
  copy.unlisted = value.unlisted;
  return copy;
}
