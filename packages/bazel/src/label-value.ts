import {
  asString,
  fail,
  pure,
  StarlarkObject,
  type Thread,
  Tuple,
  Unknown,
  unpack,
  type Value,
} from "@deplark/interpreter";
import { type Label, makeLabel, splitLabel } from "./label.ts";
import type { Layout } from "./layout.ts";

/** What `Label()` makes. */
export class LabelValue extends StarlarkObject {
  readonly type = "Label";

  constructor(
    readonly label: Label,
    private readonly layout: Layout,
  ) {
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
          const parts = splitLabel(toLabel(this.layout, unpack(args, "name")[0], pkg).label);
          const label = makeLabel(parts.package, parts.name, parts.repository || repository);
          return new LabelValue(label, this.layout);
        });
      default:
        return undefined;
    }
  }

  override key(): string {
    return this.label;
  }

  override sortKey(): Value {
    const { repository, package: pkg, name } = splitLabel(this.label);
    return new Tuple([repository, pkg, name]);
  }

  /** A label of another repository keeps its apparent name, so that it can still be compared. */
  override str(): string {
    if (this.label.startsWith("@")) return this.label;
    return (this.layout.root.usesBzlmod ? "@@" : "@") + this.label;
  }

  override repr(): string {
    return `Label("${this.label}")`;
  }
}

/** Converts a string, as written in the package `pkg`. A label stays as it is. */
export function toLabel(layout: Layout, input: Value, pkg: string): LabelValue {
  if (input instanceof LabelValue) return input;
  const text = asString(input);
  return new LabelValue(layout.parseLabel(text, pkg) ?? fail(`invalid label "${text}"`), layout);
}

/** The package of the file whose code is running. */
export function runningPackage(layout: Layout, thread: Thread): string {
  return layout.packageOf(thread.frames.at(-1)?.file.path ?? "") ?? "";
}
