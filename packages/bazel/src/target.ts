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
   * In the order in which they were made, except that an outside macro which only borrows the name
   * of a rule comes first. So of two targets with one name, the later is the real one.
   */
  readonly targets: readonly Target[];
  /** The `Call.open` of each call that may make further targets, which only Bazel knows. */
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
  /** If the call has `**kwargs` of unknown content, the key `**` holds an unknown value. */
  readonly attributes: Attributes;
  readonly call: Call;
  /**
   * If a symbolic macro declared the target, the package that defines that macro. The target is
   * then visible there, and not by default in its own package. `default_visibility` does not apply.
   */
  readonly macroPackage?: string | undefined;
  /**
   * `rule` is an ordinary target. `inner` is a further target of a macro that `alias_kind` or
   * `kind` makes a rule; its deps are not edited. `unfollowed` stands for the call of a macro that
   * could not be followed, so its kind and attributes are the macro's.
   */
  readonly role: "rule" | "inner" | "unfollowed";
  /**
   * The arguments of the call that reach the target's deps, in the order of the parameters. For a
   * target of a macro it is `undefined`, unless the package was evaluated with tracing.
   */
  readonly depsParameters: readonly DepsParameter[] | undefined;
}

/** The call in the BUILD file that made a target, however many macros lie between them. */
export interface Call {
  readonly location: Location;
  /** The offset of the opening parenthesis, which identifies the call within its file. */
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
  /** The attributes of the target that the argument reaches. */
  readonly attributes: readonly string[];
  /** The index of the argument, if the call gives it by position. */
  readonly position: number | undefined;
  /**
   * Whether the argument cannot simply be added to the call. That is so if the call gives it, even
   * through `**kwargs`, or if it would displace a default that no plain list can stand for.
   */
  readonly given: boolean;
  /** Whether leaving the argument out is the same as giving an empty list. */
  readonly optional: boolean;
  /** The labels of the parameter's default. An edit that adds the argument must repeat them. */
  readonly defaults: readonly string[];
  /** The other targets that receive the argument: those of unknown kinds, or not as deps. */
  readonly alsoReaches: readonly Label[];
}

/** Tells the evaluator which kinds are known, and which attributes hold their sources and deps. */
export interface Kinds {
  get(kind: string): KindAttributes | undefined;
  /** Whether a setting names the kind, so that a macro of that name counts as a rule. */
  isConfigured(kind: string): boolean;
}

export interface KindAttributes {
  readonly srcs: readonly string[];
  readonly deps: readonly string[];
}
