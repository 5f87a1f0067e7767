import {
  type Arguments,
  asString,
  Builtin,
  Dict,
  fail,
  itemsOf,
  List,
  pure,
  type Thread,
  truth,
  Tuple,
  Unknown,
  unpack,
  type Value,
} from "@deplark/interpreter";
import type { AttributeValue } from "./attribute-value.ts";
import { type Glob, glob } from "./glob.ts";
import type { Layout } from "./layout.ts";
import type { Target } from "./target.ts";
import { LabelValue } from "./values.ts";

type ExistingRule = Pick<Target, "name" | "kind" | "attributes">;

/** What the functions of `native` see of the package that is being evaluated. */
export interface OpenPackage {
  readonly layout: Layout;
  readonly path: string;
  readonly targets: readonly ExistingRule[];
  setDefaults(named: Arguments["named"]): void;
}

/** The package that each thread evaluates. A thread that loads a `.bzl` file has none. */
export const openPackages = new WeakMap<Thread, OpenPackage>();

function packageOf(thread: Thread): OpenPackage {
  return openPackages.get(thread) ?? fail("can only be called while a BUILD file is evaluated");
}

function toValue(value: AttributeValue): Value {
  if (typeof value === "number") return BigInt(Math.trunc(value));
  if (typeof value !== "object" || value === null) return value;
  return "kind" in value ? new Unknown("existing_rule") : new Tuple(value.map(toValue));
}

function describeRule({ kind, attributes }: ExistingRule): Dict {
  const entries = Object.entries({ ...attributes, kind });
  return new Dict(entries.map(([name, value]) => [name, toValue(value)]));
}

function patternsOf(value: Value | undefined): string[] {
  return value === undefined ? [] : itemsOf(value).map(asString);
}

function search(thread: Thread, finds: Glob["finds"], include?: Value, exclude?: Value): List {
  const { layout, path } = packageOf(thread);
  const query = { include: patternsOf(include), exclude: patternsOf(exclude), finds };
  const paths = glob(layout, path, query);
  return paths.ok ? new List(paths.value) : fail(paths.reason);
}

const FUNCTIONS = [
  pure("glob", (args, thread) => {
    const [include, exclude, excludeDirectories = true] = unpack(
      args,
      "include?",
      "exclude?",
      "exclude_directories?",
      "allow_empty?",
    );
    const finds = truth(excludeDirectories) ? "files" : "files and directories";
    return search(thread, finds, include, exclude);
  }),
  pure("subpackages", (args, thread) => {
    const [include, exclude] = unpack(args, "include", "exclude?", "allow_empty?");
    return search(thread, "subpackages", include, exclude);
  }),
  pure("package_name", (_, thread) => packageOf(thread).path),
  pure("repo_name", () => ""),
  pure("repository_name", () => "@"),
  pure("package_relative_label", (args, thread) => {
    const { layout, path } = packageOf(thread);
    const [input] = unpack(args, "input");
    if (input instanceof LabelValue) return input;
    const text = asString(input);
    return new LabelValue(layout.parseLabel(text, path) ?? fail(`invalid label "${text}"`));
  }),
  pure("existing_rule", (args, thread) => {
    const name = asString(unpack(args, "name")[0]);
    const target = packageOf(thread).targets.find((each) => each.name === name);
    return target ? describeRule(target) : null;
  }),
  pure("existing_rules", (_, thread) => {
    return new Dict(packageOf(thread).targets.map((each) => [each.name, describeRule(each)]));
  }),
  new Builtin("exports_files", () => null),
  new Builtin("licenses", () => null),
  new Builtin("package", ({ named }, thread) => {
    packageOf(thread).setDefaults(named);
    return null;
  }),
];

export const PACKAGE_FUNCTIONS: ReadonlyMap<string, Value> = new Map(
  FUNCTIONS.map((builtin) => [builtin.name, builtin]),
);
