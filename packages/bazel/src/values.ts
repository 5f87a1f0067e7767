import {
  asString,
  Dict,
  fail,
  itemsOrUnknown,
  List,
  pure,
  spend,
  StarlarkObject,
  Tuple,
  Unknown,
  unpack,
  type Value,
} from "@deplark/interpreter";
import { type Label, makeLabel, parseLabel, splitLabel } from "./label.ts";

export type SelectionPart = { readonly branches: Dict } | { readonly value: Value };

/** A `select()`, or a sum that holds one. */
export class Selection extends StarlarkObject {
  readonly type = "select";

  constructor(readonly parts: readonly SelectionPart[]) {
    super();
  }

  override binary(operator: string, left: Value, right: Value): Value | undefined {
    if (operator !== "+" && operator !== "|") return undefined;
    const partsOf = (value: Value): readonly SelectionPart[] => {
      spend(value instanceof Selection ? value.parts.length : 0);
      if (value instanceof Selection) return value.parts;
      return [{ value: value instanceof List ? new List([...itemsOrUnknown(value)]) : value }];
    };
    return new Selection([...partsOf(left), ...partsOf(right)]);
  }
}

/** What `Label()` makes. */
export class LabelValue extends StarlarkObject {
  readonly type = "Label";

  constructor(readonly label: Label) {
    super();
  }

  override field(name: string): Value | undefined {
    const { repository, package: pkg, name: target } = splitLabel(this.label);
    switch (name) {
      case "name":
        return target;
      case "package":
        return pkg;
      case "repo_name":
      case "workspace_name":
      case "workspace_root":
        // Only Bazel knows the canonical name of another repository.
        return repository === "" ? "" : new Unknown(name);
      case "relative":
      case "same_package_label":
        return pure(name, (args) => {
          const text = asString(unpack(args, "name")[0]);
          const parts = splitLabel(parseLabel(text, pkg) ?? fail(`invalid label "${text}"`));
          return new LabelValue(
            makeLabel(parts.package, parts.name, parts.repository || repository),
          );
        });
      default:
        return undefined;
    }
  }

  override key(): string {
    return this.label;
  }

  override str(): string {
    return this.label;
  }

  override repr(): string {
    return `Label("${this.label}")`;
  }
}

export class Depset extends StarlarkObject {
  readonly type = "depset";

  constructor(readonly items: readonly Value[]) {
    super();
  }

  override field(name: string): Value | undefined {
    return name === "to_list" ? pure(name, () => new List([...this.items])) : undefined;
  }
}

/** What `rule()` makes. It takes the name of the first global that holds it. */
export class RuleDefinition extends StarlarkObject {
  readonly type = "rule";
  name: string | undefined;
}

/** A symbol of this repository whose file failed to load, so that its name proves nothing. */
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
  return new Dict(value.entries().map(([key, item]) => [key, copyValue(item)]));
}
