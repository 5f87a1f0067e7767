import {
  type Arguments,
  mismatch,
  StarlarkFunction,
  StarlarkObject,
  Unknown,
  type Value,
} from "@deplark/interpreter";
import { Attribute, COMMON_SCHEMA, extendSchema, type Schema } from "./attribute-schema.ts";
import { RuleDefinition } from "./rule-definition.ts";

/** What `macro()` makes: a function whose parameters are declared as attributes. */
export class SymbolicMacro extends StarlarkObject {
  readonly type = "macro";
  readonly implementation: StarlarkFunction;
  readonly schema: Schema;
  readonly isFinalizer: boolean;
  /** What the implementation receives for each parameter that a call leaves out. */
  readonly defaults: ReadonlyMap<string, Value>;

  /** `home` is the package of the `.bzl` file that defines the macro. */
  constructor(
    { positional, named }: Arguments,
    readonly home: string,
  ) {
    super();
    const implementation = named.get("implementation") ?? positional[0] ?? null;
    this.implementation =
      implementation instanceof StarlarkFunction
        ? implementation
        : mismatch(implementation, "a function");
    const attrs = named.get("attrs");
    this.schema = extendSchema(inheritedSchema(named.get("inherit_attrs") ?? null), attrs);
    this.isFinalizer = named.get("finalizer") === true;

    const undeclared = attrs instanceof Unknown ? attrs : null;
    this.defaults = new Map([
      ...this.implementation.named.map((name) => [name, undeclared] as const),
      ...[...this.schema.attributes].map(([name, each]) => [name, each.defaultValue] as const),
    ]);
  }

  override contents(): Iterable<Value> {
    return [this.implementation, ...this.defaults.values()];
  }
}

/** Only public attributes are inherited, and their defaults become `None`. */
function inheritedSchema(source: Value): Schema {
  if (source === null) return { attributes: new Map(), isOpen: false };
  if (!(source instanceof RuleDefinition || source instanceof SymbolicMacro)) {
    return { ...COMMON_SCHEMA, isOpen: source !== "common" };
  }
  const attributes = [...source.schema.attributes]
    .filter(([name]) => !name.startsWith("_"))
    .map(([name, each]) => [name, new Attribute(each.holds, null, each.isConfigurable)] as const);
  return { ...source.schema, attributes: new Map(attributes) };
}
