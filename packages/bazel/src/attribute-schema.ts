import {
  Builtin,
  Dict,
  List,
  StarlarkObject,
  Tuple,
  Unknown,
  type Value,
} from "@deplark/interpreter";
import { runningPackage, toLabel } from "./label-value.ts";
import type { Layout } from "./layout.ts";
import { Selection } from "./selection.ts";

/** What `attr.label_list()` and its siblings make. */
export class Attribute extends StarlarkObject {
  readonly type = "Attribute";

  constructor(
    /** The name of the function that made it, such as `label_list`. */
    readonly holds: string,
    readonly defaultValue: Value,
    readonly isConfigurable: boolean,
  ) {
    super();
  }

  override contents(): Iterable<Value> {
    return [this.defaultValue];
  }
}

/** The attributes that a rule or a symbolic macro declares, in order. */
export interface Schema {
  readonly attributes: ReadonlyMap<string, Attribute>;
  /** Whether it may have further attributes, which only Bazel knows. */
  readonly isOpen: boolean;
}

/** Reads the `attrs` argument of `rule()` or `macro()`. `None` removes an inherited attribute. */
export function extendSchema(inherited: Schema, attrs: Value | undefined): Schema {
  const attributes = new Map(inherited.attributes);
  for (const [name, attribute] of attrs instanceof Dict ? attrs.entries() : []) {
    if (typeof name !== "string") continue;
    attributes.delete(name);
    if (attribute instanceof Attribute) attributes.set(name, attribute);
    else if (attribute !== null) attributes.set(name, new Attribute("unknown", attribute, false));
  }
  return { attributes, isOpen: inherited.isOpen || attrs instanceof Unknown };
}

/** The attributes that every rule has, beside `name` and `visibility`. */
export const COMMON_SCHEMA: Schema = {
  attributes: new Map(
    Object.entries({
      aspect_hints: "label_list",
      compatible_with: "label_list",
      deprecation: "string",
      exec_compatible_with: "label_list",
      exec_properties: "string_dict",
      features: "string_list",
      package_metadata: "label_list",
      restricted_to: "label_list",
      tags: "string_list",
      target_compatible_with: "label_list",
      testonly: "bool",
      toolchains: "label_list",
    }).map(([name, holds]) => [name, new Attribute(holds, null, false)]),
  ),
  isOpen: false,
};

/** The value of an attribute that has no default of its own. */
export function emptyValue(holds: string): Value {
  if (holds.endsWith("_list")) return new List([]);
  if (holds.endsWith("_dict")) return new Dict();
  if (holds === "int") return 0n;
  if (holds === "bool") return false;
  return holds === "string" ? "" : null;
}

/** Converts the strings that stand for labels in an attribute's value, as written in `pkg`. */
export function convertLabels(layout: Layout, holds: string, value: Value, pkg: string): Value {
  function convert(each: Value): Value {
    if (typeof each === "string") return toLabel(layout, each, pkg);
    const isSequence = each instanceof List || each instanceof Tuple;
    if (isSequence) return new List(each.items.map(convert));
    if (each instanceof Dict) {
      const isKeyed = holds.startsWith("label_keyed");
      return new Dict(
        each.entries().map(([k, v]) => (isKeyed ? [convert(k), v] : [k, convert(v)])),
      );
    }
    if (!(each instanceof Selection)) return each;
    return new Selection(
      each.parts.map((part) => {
        if ("value" in part) return { value: convert(part.value) };
        return { branches: new Dict(part.branches.entries().map(([k, v]) => [k, convert(v)])) };
      }),
    );
  }
  return /label|output/.test(holds) ? convert(value) : value;
}

/** The `attr` module. A label in a default belongs to the package of the `.bzl` file. */
export class AttrModule extends StarlarkObject {
  readonly type = "attr";

  constructor(private readonly layout: Layout) {
    super();
  }

  override field(holds: string): Value {
    return new Builtin(holds, ({ named }, thread) => {
      const given = named.get("default") ?? named.get("**") ?? emptyValue(holds);
      const value = convertLabels(this.layout, holds, given, runningPackage(this.layout, thread));
      const isConfigurable = named.get("configurable") !== false && !holds.startsWith("output");
      return new Attribute(holds, value, isConfigurable);
    });
  }
}
