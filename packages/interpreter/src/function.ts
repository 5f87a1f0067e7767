import type { Parameter, StarlarkFile } from "@deplark/starlark";
import { fail, UnknownValueError } from "./errors.ts";
import { Scope } from "./scope.ts";
import type { Frame, Thread } from "./thread.ts";
import { Dict } from "./tables.ts";
import { type Arguments, StarlarkObject, Tuple, type Value } from "./values.ts";

/** Where code is running. */
export interface Context {
  readonly thread: Thread;
  readonly frame: Frame;
  readonly scope: Scope;
}

export interface Definition {
  readonly name: string;
  readonly file: StarlarkFile;
  readonly parameters: readonly Parameter[];
  readonly defaults: ReadonlyMap<string, Value>;
  /** The variables that the body binds. */
  readonly locals: readonly string[];
  readonly closure: Scope;
  readonly run: (context: Context) => Value;
}

/** A function made by `def` or `lambda`. */
export class StarlarkFunction extends StarlarkObject {
  readonly type = "function";
  /** The parameters that can be given by name, and those of them that can be given by position. */
  readonly named: readonly string[];
  readonly positional: readonly string[];
  private readonly variables: ReadonlySet<string>;

  constructor(readonly definition: Definition) {
    super();
    const { parameters, locals } = definition;
    const star = parameters.findIndex(({ kind }) => kind === "star");
    this.named = parameters.flatMap((each) => (each.kind === "named" ? [each.name] : []));
    this.positional = star < 0 ? this.named : this.named.slice(0, star);
    this.variables = new Set(locals);
  }

  get name(): string {
    return this.definition.name;
  }

  override call(args: Arguments, thread: Thread): Value {
    const { name, file, parameters, closure, run } = this.definition;
    const scope = new Scope(this.variables, closure);
    this.bind(args, scope.values);
    const frame = { name, file, code: parameters, offset: 0 };
    return thread.within(frame, () => run({ thread, frame, scope }));
  }

  private bind({ positional, named, unlisted }: Arguments, variables: Map<string, Value>): void {
    const { name: self, parameters, defaults } = this.definition;
    const rest = parameters.find(({ kind }) => kind === "star")?.name;
    const keywords = parameters.find(({ kind }) => kind === "starStar")?.name;
    const most = this.positional.length;
    if (positional.length > most && rest === undefined) {
      fail(`${self}() accepts at most ${most} positional arguments, but got ${positional.length}`);
    }
    this.positional.slice(0, positional.length).forEach((name, index) => {
      variables.set(name, positional[index] ?? null);
    });

    const extra = new Dict();
    extra.unlisted = unlisted;
    for (const [name, value] of named) {
      if (name === "**") throw new UnknownValueError("**kwargs");
      if (variables.has(name)) fail(`${self}() got multiple values for parameter ${name}`);
      if (this.named.includes(name)) variables.set(name, value);
      else if (keywords === undefined) fail(`${self}() got an unexpected keyword argument ${name}`);
      else extra.set(name, value);
    }
    for (const name of this.named.filter((each) => !variables.has(each))) {
      if (!defaults.has(name)) fail(`${self}() is missing its argument ${name}`);
      variables.set(name, defaults.get(name) ?? null);
    }
    if (rest !== undefined) variables.set(rest, new Tuple(positional.slice(most)));
    if (keywords !== undefined) variables.set(keywords, extra);
  }

  override repr(): string {
    return `<function ${this.name}>`;
  }

  override *contents(): Iterable<Value> {
    yield* this.definition.defaults.values();
    for (let scope = this.definition.closure; scope.outer instanceof Scope; scope = scope.outer) {
      yield* scope.values.values();
    }
  }
}
