import {
  type Arguments,
  Builtin,
  Dict,
  List,
  mismatch,
  StarlarkFunction,
  StarlarkObject,
  Struct,
  type Thread,
  type Value,
} from "@deplark/interpreter";

/** What `macro()` makes: a function whose defaults are declared as attributes. */
export class SymbolicMacro extends StarlarkObject {
  readonly type = "macro";
  readonly implementation: StarlarkFunction;
  /** In the order of the declaration. Attributes that it inherits default to `None`. */
  readonly defaults: ReadonlyMap<string, Value>;

  constructor({ positional, named }: Arguments) {
    super();
    const implementation = named.get("implementation") ?? positional[0] ?? null;
    this.implementation =
      implementation instanceof StarlarkFunction
        ? implementation
        : mismatch(implementation, "a function");
    const attrs = named.get("attrs");
    const declared = (attrs instanceof Dict ? attrs.entries() : []).flatMap(([name, attr]) =>
      typeof name === "string" && attr instanceof Struct
        ? [[name, attr.field("default") ?? null] as const]
        : [],
    );
    const inherited = this.implementation.named.map((name) => [name, null] as const);
    this.defaults = new Map([...inherited, ...declared]);
  }

  override call({ positional, named }: Arguments, thread: Thread): Value {
    const given = [...named].filter(([, value]) => value !== null);
    return thread.call(this.implementation, {
      positional,
      named: new Map([...this.defaults, ...given]),
    });
  }

  override contents(): Iterable<Value> {
    return [this.implementation, ...this.defaults.values()];
  }
}

function emptyValue(type: string): Value {
  if (type.endsWith("_list")) return new List([]);
  if (type.endsWith("_dict")) return new Dict();
  if (type === "int") return 0n;
  if (type === "bool") return false;
  return type === "string" ? "" : null;
}

/** The `attr` module. An attribute keeps only its default, which is all that a macro sees of it. */
export class AttrModule extends StarlarkObject {
  readonly type = "attr";

  override field(type: string): Value {
    return new Builtin(type, ({ named }) => {
      return new Struct(
        new Map([["default", named.get("default") ?? emptyValue(type)]]),
        "Attribute",
      );
    });
  }
}
