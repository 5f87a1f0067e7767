import { type Arguments, type List, type Thread, Unknown, type Value } from "@deplark/interpreter";
import { convertLabels } from "./attribute-schema.ts";
import { toAttributeValue } from "./attribute-value.ts";
import type { OpenPackage } from "./package-functions.ts";
import { Selection } from "./selection.ts";
import type { SymbolicMacro } from "./symbolic-macro.ts";
import type { Target } from "./target.ts";
import { visibilityList } from "./visibility-list.ts";

/**
 * Runs the symbolic macros of one package.
 *
 * Bazel runs finalizers after the rest of the BUILD file. deplark skips them in a first evaluation,
 * and then evaluates the file again with the finalizers in place, showing them the rules that the
 * first evaluation made. A finalizer can thus be traced like any other macro.
 */
export class MacroExpander {
  /** Whether a finalizer was skipped, so that the package must be evaluated again. */
  hasSkippedFinalizer = false;
  private readonly running: SymbolicMacro[] = [];

  constructor(
    private readonly pkg: OpenPackage,
    /** The targets of the first evaluation, or `undefined` during that evaluation. */
    readonly rulesBeforeFinalizers: readonly Target[] | undefined,
  ) {}

  /** The package that defines the innermost symbolic macro that is running. */
  get home(): string | undefined {
    return this.running.at(-1)?.home;
  }

  get isInFinalizer(): boolean {
    return this.running.some(({ isFinalizer }) => isFinalizer);
  }

  expand(macro: SymbolicMacro, args: Arguments, thread: Thread): Value {
    if (macro.isFinalizer && !this.rulesBeforeFinalizers) {
      this.hasSkippedFinalizer = true;
      return null;
    }
    const received = this.convert(macro, args);
    this.running.push(macro);
    try {
      return thread.call(macro.implementation, received);
    } finally {
      this.running.pop();
    }
  }

  /** The arguments as the implementation receives them. Giving `None` is like giving no value. */
  private convert({ schema, defaults }: SymbolicMacro, args: Arguments): Arguments {
    const { layout, path } = this.pkg;
    const named = new Map(defaults);
    for (const [name, value] of args.named) if (value !== null) named.set(name, value);
    for (const [name, { holds, isConfigurable }] of schema.attributes) {
      const value = convertLabels(layout, holds, named.get(name) ?? null, path);
      const isPlain = value !== null && !(value instanceof Selection || value instanceof Unknown);
      named.set(name, isConfigurable && isPlain ? new Selection([{ value }]) : value);
    }
    named.set("visibility", this.visibility(args.named.get("visibility") ?? null));
    return { ...args, named, ...(schema.isOpen && { unlisted: () => null }) };
  }

  /** The visibility of a macro always admits the place that calls it. */
  private visibility(given: Value): List {
    const { home, pkg } = this;
    const fallback = home === undefined ? pkg.defaults.default_visibility : undefined;
    const declared = given === null ? fallback : toAttributeValue(given);
    return visibilityList(pkg, declared, home ?? pkg.path);
  }
}
