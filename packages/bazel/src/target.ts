import type { Location } from "@deplark/starlark";
import type { AttributeValue } from "./attribute-value.ts";
import type { Diagnostic } from "./diagnostic.ts";
import type { Label } from "./label.ts";

export type Attributes = Readonly<Record<string, AttributeValue>>;

/** An evaluated BUILD file, as plain data. */
export interface Package {
  readonly path: string;
  readonly buildFile: string;
  /**
   * In the order in which they were made. Where two have one name, the later is the real target:
   * an outside macro that only borrows the name of a rule is moved to the front.
   */
  readonly targets: readonly Target[];
  /** The `open` of each call that may make further targets, which only Bazel knows. */
  readonly partialCalls: readonly number[];
  /** The calls that may make a rule which is not among `targets`. */
  readonly unseenCalls: readonly UnseenCall[];
  /** The arguments of `package()`, laid over those of `repo()` in `REPO.bazel`. */
  readonly defaults: Attributes;
  /** Whether the file as a whole failed, so that nothing is known of its targets. */
  readonly broken: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

export interface Target {
  readonly label: Label;
  readonly package: string;
  readonly name: string;
  /** The name of the rule where it is defined, whatever it was loaded as. */
  readonly kind: string;
  /** The key `**` is there, unknown, when further attributes came from an unknown value. */
  readonly attributes: Attributes;
  readonly call: Call;
  /**
   * If a symbolic macro declared the target, the package that defines that macro. The target is
   * then visible there, and not by default in its own package. `default_visibility` does not apply.
   */
  readonly macroPackage?: string | undefined;
  /**
   * `rule` is an ordinary target. `inner` was made by a macro that is configured as a kind of its
   * own, which speaks for it. `unfollowed` stands for the call of a macro that could not be
   * followed, so its kind and attributes are the macro's.
   */
  readonly role: "rule" | "inner" | "unfollowed";
  /**
   * The arguments of the call that reach the target's deps, in the order of the parameters.
   * Missing for what a macro made, unless the package was evaluated with tracing.
   */
  readonly depsParameters: readonly DepsParameter[] | undefined;
}

/** The call in the BUILD file that made a target, however many macros lie between them. */
export interface Call {
  readonly location: Location;
  /** The offset of its opening parenthesis, which tells it from every other call of the file. */
  readonly open: number;
  /** The function as the BUILD file names it, and the `name` that it was given. */
  readonly callee: string;
  readonly name: string | undefined;
  readonly isMacro: boolean;
}

/** A call of the BUILD file for which a rule could not be recorded. */
export interface UnseenCall {
  readonly call: Call;
  /** The strings known in its arguments, and in those that its macro gave the unseen rule. */
  readonly strings: readonly string[];
  /** A clause such as "only Bazel knows its name". */
  readonly reason: string;
}

export interface DepsParameter {
  readonly argument: string;
  /** Its index, if it was given by position. */
  readonly position: number | undefined;
  /**
   * Whether the argument cannot simply be added to the call. That is so if the call gives it, even
   * through `**kwargs`, or if it would displace a default that no plain list can stand for.
   */
  readonly given: boolean;
  /** Whether leaving it out is the same as giving an empty list. */
  readonly optional: boolean;
  /** What the macro's default holds, which giving the argument would displace. */
  readonly defaults: readonly string[];
  /** The targets of the call that get it in some other way than as deps of a known kind. */
  readonly alsoReaches: readonly Label[];
}

/** Tells the evaluator which kinds matter, and by which attributes. */
export interface Kinds {
  get(kind: string): KindAttributes | undefined;
  /** Whether configuration names it, so that a macro of that name counts as a rule. */
  isConfigured(kind: string): boolean;
}

export interface KindAttributes {
  readonly srcs: readonly string[];
  readonly deps: readonly string[];
}
