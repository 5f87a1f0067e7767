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
  unpack,
  type Value,
} from "@deplark/interpreter";
import { toAttributes } from "./attribute-value.ts";
import { describeRule, type ExistingRule } from "./existing-rule.ts";
import { type Glob, glob } from "./glob.ts";
import { toLabel } from "./label-value.ts";
import { spellFile } from "./label.ts";
import type { Layout } from "./layout.ts";
import type { Attributes } from "./target.ts";
import { visibilityList } from "./visibility-list.ts";

/** What the functions of `native` see of the package that is being evaluated. */
export interface OpenPackage {
  readonly layout: Layout;
  readonly path: string;
  /** The arguments of `package()`, laid over those of `repo()`. */
  defaults: Attributes;
  existingRules(): readonly ExistingRule[];
  /** Makes a call on behalf of a built-in function, so that a rule which it calls is recorded. */
  callRule(callee: Value, args: Arguments): Value;
}

/** The package that each thread evaluates. A thread that loads a `.bzl` file has no entry. */
export const openPackages = new WeakMap<Thread, OpenPackage>();

function packageOf(thread: Thread): OpenPackage {
  return openPackages.get(thread) ?? fail("can only be called while a BUILD file is evaluated");
}

export function packageRelativeLabel(thread: Thread, input: Value): Value {
  const { layout, path } = packageOf(thread);
  return toLabel(layout, input, path);
}

function patternsOf(value: Value | undefined): string[] {
  return value === undefined ? [] : itemsOf(value).map(asString);
}

function search(thread: Thread, finds: Glob["finds"], include?: Value, exclude?: Value): string[] {
  const { layout, path } = packageOf(thread);
  const query = { include: patternsOf(include), exclude: patternsOf(exclude), finds };
  const paths = glob(layout, path, query);
  return paths.ok ? paths.value : fail(paths.reason);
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
    const paths = search(thread, finds, include, exclude);
    return new List(paths.map(spellFile).sort());
  }),
  pure("subpackages", (args, thread) => {
    const [include, exclude] = unpack(args, "include", "exclude?", "allow_empty?");
    return new List(search(thread, "subpackages", include, exclude));
  }),
  pure("package_name", (_, thread) => packageOf(thread).path),
  pure("repo_name", () => ""),
  pure("repository_name", () => "@"),
  pure("package_relative_label", (args, thread) =>
    packageRelativeLabel(thread, unpack(args, "input")[0]),
  ),
  pure("package_default_visibility", (_, thread) => {
    const pkg = packageOf(thread);
    return visibilityList(pkg, pkg.defaults.default_visibility, pkg.path);
  }),
  pure("existing_rule", (args, thread) => {
    const name = asString(unpack(args, "name")[0]);
    const pkg = packageOf(thread);
    const rule = pkg.existingRules().find((each) => each.name === name);
    return rule ? describeRule(pkg, rule) : null;
  }),
  pure("existing_rules", (_, thread) => {
    const pkg = packageOf(thread);
    return new Dict(pkg.existingRules().map((each) => [each.name, describeRule(pkg, each)]));
  }),
  new Builtin("exports_files", () => null),
  new Builtin("licenses", () => null),
  new Builtin("package", ({ named }, thread) => {
    const pkg = packageOf(thread);
    pkg.defaults = { ...pkg.defaults, ...toAttributes(named) };
    return null;
  }),
];

export const PACKAGE_FUNCTIONS: ReadonlyMap<string, Value> = new Map(
  FUNCTIONS.map((builtin) => [builtin.name, builtin]),
);
