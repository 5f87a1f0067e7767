import {
  EvaluationError,
  executeFile,
  type Host,
  orUnknown,
  StarlarkFunction,
  Thread,
  Unknown,
  UnknownValueError,
  type Value,
} from "@deplark/interpreter";
import { type Location, MAX_NESTING } from "@deplark/starlark";
import { type Diagnostic, errorAt } from "./diagnostic.ts";
import { describeFailure } from "./evaluation-failure.ts";
import { pathOfLabel } from "./label.ts";
import type { Layout } from "./layout.ts";
import { memoize } from "./memoize.ts";
import { modelOf, type Repositories } from "./models/index.ts";
import { predeclaredNames } from "./predeclared.ts";
import { RuleDefinition } from "./rule-definition.ts";
import { parseStarlark, readStarlark } from "./starlark-files.ts";
import { BrokenSymbol } from "./values.ts";

interface Module {
  /** `undefined` if the file could not be evaluated. */
  readonly globals: ReadonlyMap<string, Value> | undefined;
  /** The problems of the file, and of the files that it loads. */
  readonly diagnostics: readonly Diagnostic[];
}

const CONSEQUENCE = "Calls that need what this loads are left as they are.";

/** Evaluates each `.bzl` file of the workspace once. */
export class Loader {
  private readonly predeclared: Host["predeclared"];
  private readonly evaluated = new Set<string>();
  private readonly loading: string[] = [];

  constructor(
    readonly layout: Layout,
    private readonly repositories: Repositories = layout.root,
  ) {
    this.predeclared = predeclaredNames(layout);
  }

  /** A thread for one file. A load that fails is reported, and gives a broken symbol. */
  startThread(diagnostics: Set<Diagnostic>, hooks: Pick<Host, "intercept" | "passOver">): Thread {
    const thread: Thread = new Thread({
      predeclared: this.predeclared,
      ...hooks,
      load: (module, symbol) => {
        const location = thread.traceback()[0]?.location;
        if (!location) throw new Error("load outside a file");
        return this.load(module, symbol, location, diagnostics);
      },
    });
    return thread;
  }

  private load(module: string, symbol: string, at: Location, diagnostics: Set<Diagnostic>): Value {
    const refuse = (reason: string): Value => {
      diagnostics.add(errorAt(at, "load", `cannot load ${symbol}: ${reason}`, CONSEQUENCE));
      return new BrokenSymbol(symbol);
    };
    const label = this.layout.parseLabel(module, this.layout.packageOf(at.file) ?? "");
    if (label === undefined) return refuse(`"${module}" is not a label`);
    const path = pathOfLabel(label);
    if (path === undefined) return modelOf(this.repositories, label, symbol) ?? new Unknown(symbol);
    const fault = this.evaluated.has(path) ? undefined : this.faultOf(path);
    if (fault !== undefined) return refuse(fault);

    const { globals, diagnostics: problems } = this.moduleAt(path);
    for (const problem of problems) diagnostics.add(problem);
    if (!globals) return new BrokenSymbol(symbol);
    const value = globals.get(symbol);
    return value === undefined ? refuse(`${path} does not define it`) : value;
  }

  private faultOf(path: string): string | undefined {
    if (!this.layout.isFile(path)) return `${path} does not exist`;
    if (this.layout.tree.realPath(path)?.startsWith("../"))
      return `${path} leads outside the workspace`;
    if (this.loading.length >= MAX_NESTING)
      return `loads nest deeper than the limit of ${MAX_NESTING}`;
    if (!this.loading.includes(path)) return undefined;
    const cycle = [...this.loading.slice(this.loading.indexOf(path)), path];
    return `the loads form a cycle: ${cycle.join(" -> ")}`;
  }

  private readonly moduleAt = memoize((path: string): Module => {
    // Only the first load of a file asks this, so every other must get the answer through the module.
    this.faultOf(path);
    const diagnostics = new Set<Diagnostic>();
    this.loading.push(path);
    const globals = this.execute(path, diagnostics);
    this.loading.pop();
    for (const [name, value] of globals ?? []) {
      if (value instanceof RuleDefinition) value.name ??= name;
    }
    this.evaluated.add(path);
    return { globals, diagnostics: [...diagnostics] };
  });

  private execute(path: string, diagnostics: Set<Diagnostic>): Module["globals"] {
    const file = parseStarlark(path, readStarlark(this.layout.tree, path));
    if (!file.ok) {
      diagnostics.add(file.diagnostic);
      return undefined;
    }
    const thread: Thread = this.startThread(diagnostics, {
      intercept: (callee, args) => {
        const call = (): Value => thread.call(callee, args);
        // If a call at the top level depends on an unknown value, only its result is unknown.
        return callee instanceof StarlarkFunction && thread.frames.length === 1
          ? orUnknown(call)
          : call();
      },
    });
    try {
      return executeFile(file.value, thread);
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      if (!(error instanceof UnknownValueError)) {
        diagnostics.add(describeFailure(error, path, CONSEQUENCE));
      }
      return undefined;
    }
  }
}
