import { EvaluationError, fail, UnknownValueError } from "./errors.ts";
import { spend } from "./meter.ts";
import type { Thread } from "./thread.ts";
import { type Arguments, orUnknown, StarlarkObject, type Value } from "./values.ts";

export type Implementation = (args: Arguments, thread: Thread) => Value;

/** A function written in TypeScript. */
export class Builtin extends StarlarkObject {
  readonly type = "builtin_function_or_method";

  constructor(
    readonly name: string,
    private readonly implementation: Implementation,
  ) {
    super();
  }

  override call(args: Arguments, thread: Thread): Value {
    spend((args.positional.length + args.named.size) / 2);
    try {
      return this.implementation(args, thread);
    } catch (error) {
      const own = error instanceof EvaluationError && error.traceback.length === 0;
      if (own && !(error instanceof UnknownValueError))
        error.message = `${this.name}: ${error.message}`;
      throw error;
    }
  }

  override repr(): string {
    return `<built-in function ${this.name}>`;
  }
}

/** A builtin without effects, whose result is unknown when it needs an unknown argument. */
export function pure(name: string, implementation: Implementation): Builtin {
  return new Builtin(name, (args, thread) => orUnknown(() => implementation(args, thread)));
}

type Bound<Names extends readonly string[]> = {
  -readonly [Index in keyof Names]: Names[Index] extends `${string}?` ? Value | undefined : Value;
};

/** Matches arguments, by position or by name, to parameters. An optional one ends in `?`. */
export function unpack<const Names extends readonly string[]>(
  { positional, named }: Arguments,
  ...names: Names
): Bound<Names> {
  if (positional.length > names.length) {
    fail(`got ${positional.length} arguments, want at most ${names.length}`);
  }
  const values: (Value | undefined)[] = [...positional];
  for (const [name, value] of named) {
    if (name === "**") throw new UnknownValueError("**kwargs");
    const index = names.findIndex((candidate) => candidate === name || candidate === `${name}?`);
    if (index < 0) fail(`unexpected keyword argument ${name}`);
    if (values[index] !== undefined) fail(`got multiple values for argument ${name}`);
    values[index] = value;
  }
  const missing = names.find((name, index) => values[index] === undefined && !name.endsWith("?"));
  if (missing !== undefined) fail(`missing argument ${missing}`);
  return values as Bound<Names>;
}

export type Methods<Receiver> = Readonly<
  Record<string, (receiver: Receiver, args: Arguments) => Value>
>;
