import {
  type Diagnostic,
  errorAt,
  type FileTree,
  isWithin,
  type Outcome,
  parentPath,
  parseStarlark,
  readStarlark,
  resolvePath,
  startOf,
} from "@deplark/bazel";
import { CONFIGURATION, didYouMean } from "@deplark/engine";
import { EvaluationError, executeFile, fail, Thread, type Value } from "@deplark/interpreter";
import { catchFailure, describeError, placeOf, type Print } from "./callback.ts";
import { DIRECTORY, isTestFile } from "./directory.ts";
import { leadsOutside } from "./source-fault.ts";

type Globals = ReadonlyMap<string, Value>;

/** Stops a file because a file that it loads failed. The diagnostic points at the loaded file. */
class BrokenLoad extends EvaluationError {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

/** Runs each file of `.deplark/` once. */
export class Modules {
  /** The text of every file that was run, by its path. */
  readonly texts = new Map<string, string>();
  private readonly outcomes = new Map<string, Outcome<Globals>>();
  private readonly running: string[] = [];

  constructor(
    private readonly tree: FileTree,
    private readonly predeclared: Globals,
    private readonly print: Print,
  ) {}

  run(path: string): Outcome<Globals> {
    const known = this.outcomes.get(path);
    if (known) return known;
    this.running.push(path);
    const outcome = this.execute(path);
    this.running.pop();
    this.outcomes.set(path, outcome);
    return outcome;
  }

  private execute(path: string): Outcome<Globals> {
    if (leadsOutside(this.tree, path)) {
      const message = "an extension must not be a link that leads outside the workspace";
      return { ok: false, diagnostic: errorAt(startOf(path), CONFIGURATION, message) };
    }
    const text = readStarlark(this.tree, path);
    const file = parseStarlark(path, text);
    if (!file.ok) {
      return { ok: false, diagnostic: { ...file.diagnostic, code: CONFIGURATION, details: [] } };
    }
    this.texts.set(path, file.value.text);
    const thread: Thread = new Thread({
      predeclared: (name) => this.predeclared.get(name),
      load: (module, symbol) => this.load(module, symbol, path),
      print: (printed) => this.print(printed, placeOf(thread)),
    });
    const globals = catchFailure(() => executeFile(file.value, thread));
    if (!(globals instanceof EvaluationError)) return { ok: true, value: globals };
    if (globals instanceof BrokenLoad) return { ok: false, diagnostic: globals.diagnostic };
    return { ok: false, diagnostic: describeError(globals, startOf(path)) };
  }

  private load(module: string, symbol: string, from: string): Value {
    const path = pathOfModule(module, from);
    const fault = this.faultOf(path, from);
    if (path === undefined || fault !== undefined) return fail(`cannot load "${module}": ${fault}`);
    const globals = this.run(path);
    if (!globals.ok) throw new BrokenLoad(globals.diagnostic);
    const value = globals.value.get(symbol);
    if (value !== undefined) return value;
    return fail(`${path} does not define ${symbol}${didYouMean(symbol, globals.value.keys())}`);
  }

  private faultOf(path: string | undefined, from: string): string | undefined {
    if (path === undefined || !isWithin(path, DIRECTORY) || !path.endsWith(".star")) {
      return `an extension can load only .star files within ${DIRECTORY}/`;
    }
    if (isTestFile(path) && !isTestFile(from)) return "only a test can load a test file";
    if (this.running.includes(path)) {
      const cycle = [...this.running.slice(this.running.indexOf(path)), path];
      return `the loads form a cycle: ${cycle.join(" -> ")}`;
    }
    const siblings = this.tree.list(parentPath(path));
    const paths = [...(siblings.ok ? siblings.value.keys() : [])].map((name) => {
      return `${parentPath(path)}/${name}`;
    });
    return paths.includes(path) ? undefined : `${path} does not exist`;
  }
}

/** `x.star` and `:x.star` lie beside the loading file, and `//.deplark:x.star` starts at the root. */
function pathOfModule(module: string, from: string): string | undefined {
  if (module.startsWith("@") || module.includes("\0")) return undefined;
  if (module.startsWith("//")) return resolvePath("", `./${module.slice(2).replace(":", "/")}`);
  return resolvePath(parentPath(from), module.replace(/^:/, ""));
}
