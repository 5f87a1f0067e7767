import {
  Builtin,
  itemsOf,
  mismatch,
  pure,
  StarlarkObject,
  StarlarkSet,
  Struct,
  Tuple,
  UNIVERSE,
  Unknown,
  unpack,
  type Value,
} from "@deplark/interpreter";
import { AttrModule } from "./attribute-schema.ts";
import { runningPackage, toLabel } from "./label-value.ts";
import type { Layout } from "./layout.ts";
import { PACKAGE_FUNCTIONS } from "./package-functions.ts";
import { RuleDefinition } from "./rule-definition.ts";
import { select } from "./selection.ts";
import { SymbolicMacro } from "./symbolic-macro.ts";
import { Depset } from "./values.ts";

/** The `native` module. Any name that it lacks is taken for one of Bazel's own rules. */
class NativeModule extends StarlarkObject {
  readonly type = "native";

  override field(name: string): Value {
    return PACKAGE_FUNCTIONS.get(name) ?? new Unknown(name);
  }
}

const struct = pure("struct", ({ named }) => named.get("**") ?? new Struct(named));

const SHARED: ReadonlyMap<string, Value> = new Map<string, Value>([
  ["native", new NativeModule()],
  ["struct", struct],
  ["rule", new Builtin("rule", (args) => new RuleDefinition(args))],
  ["repository_rule", new Builtin("repository_rule", (args) => new RuleDefinition(args))],
  [
    "provider",
    new Builtin("provider", ({ named }) => {
      return named.has("init")
        ? new Tuple([pure("provider", () => new Unknown("provider")), struct])
        : struct;
    }),
  ],
  ["select", pure("select", (args) => select(unpack(args, "x", "no_match_error?")[0]))],
  [
    "depset",
    pure("depset", (args) => {
      const [direct = null, , transitive = null] = unpack(args, "direct?", "order?", "transitive?");
      const inner = (transitive === null ? [] : itemsOf(transitive)).flatMap((each) =>
        each instanceof Depset ? each.items : mismatch(each, "depset"),
      );
      return new Depset(
        new StarlarkSet([...inner, ...(direct === null ? [] : itemsOf(direct))]).items,
      );
    }),
  ],
]);

/** Whether a name is one of Bazel's functions that make no target, such as `select`. */
export function isValueFunction(name: string): boolean {
  return name === "Label" || SHARED.has(name) || PACKAGE_FUNCTIONS.has(name);
}

/**
 * The names that Bazel gives to BUILD and `.bzl` files. Every other name is unknown rather than an
 * error, since each version of Bazel has rules and modules of its own.
 */
export function predeclaredNames(layout: Layout): (name: string) => Value | undefined {
  const label = pure("Label", (args, thread) => {
    const [input] = unpack(args, "input", "relative_to_caller_repository?");
    return toLabel(layout, input, runningPackage(layout, thread));
  });
  const names = new Map<string, Value>([
    ...PACKAGE_FUNCTIONS,
    ...SHARED,
    ["Label", label],
    ["attr", new AttrModule(layout)],
    [
      "macro",
      pure("macro", (args, thread) => new SymbolicMacro(args, runningPackage(layout, thread))),
    ],
  ]);
  return (name) => (UNIVERSE.has(name) ? undefined : (names.get(name) ?? new Unknown(name)));
}
