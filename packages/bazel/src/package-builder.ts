import {
  type Arguments,
  type CallSite,
  EvaluationError,
  LimitError,
  type SkippedCode,
  type Thread,
  Unknown,
  UnknownValueError,
  type Value,
} from "@deplark/interpreter";
import { toAttributes } from "./attribute-value.ts";
import { withDefaultDeps } from "./default-deps.ts";
import { describeCall, describeUnfollowed, whyNameless, writtenName } from "./describe-call.ts";
import type { Diagnostic } from "./diagnostic.ts";
import { directParameter } from "./direct-parameter.ts";
import { makeLabel } from "./label.ts";
import type { Layout } from "./layout.ts";
import type { Loader } from "./loader.ts";
import { MacroExpander } from "./macro-expander.ts";
import { argumentsByName, isMacro, type Macro } from "./macro.ts";
import { type OpenPackage, openPackages } from "./package-functions.ts";
import { nameOutsideArguments } from "./rule-arguments.ts";
import { RuleDefinition } from "./rule-definition.ts";
import { isStatementCall } from "./statement-calls.ts";
import { SymbolicMacro } from "./symbolic-macro.ts";
import type { Attributes, Call, Kinds, Target, UnseenCall } from "./target.ts";
import { copyArguments, traceParameters } from "./trace-parameters.ts";
import { joinUnseen, skippedCalls, stringsOfArguments } from "./unseen-calls.ts";
import { BrokenSymbol } from "./values.ts";

/** Watches the calls that a BUILD file makes, and collects the targets that come of them. */
export class PackageBuilder implements OpenPackage {
  readonly layout: Layout;
  readonly thread: Thread;
  readonly targets: Target[] = [];
  readonly diagnostics = new Set<Diagnostic>();
  /** The `open` of each call that may make targets beyond those that were seen. */
  readonly partialCalls = new Set<number>();
  readonly unseenCalls: UnseenCall[] = [];
  readonly expander: MacroExpander;
  defaults: Attributes;
  /** The names of the targets that finalizers made, which `existing_rules` leaves out. */
  private readonly finalized = new Set<string>();
  /** The latest call in the program's text, on whose behalf `callRule` acts. */
  private site: CallSite | undefined;
  /** The call of the BUILD file that is under way. */
  private current: (() => Call) | undefined;

  constructor(
    loader: Loader,
    readonly path: string,
    private readonly kinds: Kinds,
    private readonly traces: boolean,
    rulesBeforeFinalizers?: readonly Target[],
  ) {
    this.layout = loader.layout;
    this.defaults = this.layout.root.packageDefaults;
    this.expander = new MacroExpander(this, rulesBeforeFinalizers);
    this.thread = loader.startThread(this.diagnostics, {
      intercept: (callee, args, site) => {
        this.site = site;
        return this.current
          ? this.call(callee, args, site)
          : this.callFromBuildFile(callee, args, site);
      },
      passOver: (code) => this.passOver(code),
    });
    openPackages.set(this.thread, this);
  }

  existingRules(): readonly Target[] {
    const { isInFinalizer, rulesBeforeFinalizers = [] } = this.expander;
    return (isInFinalizer ? rulesBeforeFinalizers : this.targets).filter(({ kind, name }) => {
      return kind !== "package_group" && !this.finalized.has(name);
    });
  }

  callRule(callee: Value, args: Arguments): Value {
    if (!this.site) throw new Error("a rule is called outside any call");
    return this.call(callee, args, this.site);
  }

  private passOver(code: SkippedCode): void {
    for (const { node, makesTargets, strings } of skippedCalls(code)) {
      const call = this.current?.() ?? describeCall({ file: code.file, call: node }, null, false);
      this.partialCalls.add(call.open);
      const reason = "only Bazel knows the list or the condition that it depends on";
      if (makesTargets) this.unseenCalls.push({ call, strings: strings(), reason });
    }
  }

  private callFromBuildFile(callee: Value, args: Arguments, site: CallSite): Value {
    const follows = isMacro(callee) && this.configuredKind(callee, site) === undefined;
    const { targets, unseenCalls } = this;
    const [firstTarget, firstUnseen] = [targets.length, unseenCalls.length];
    let call: Call | undefined;
    this.current = () => {
      return (call ??= describeCall(site, this.namedOf(callee, args, site).get("name"), follows));
    };
    try {
      return follows ? this.follow(callee, args, site) : this.call(callee, args, site);
    } finally {
      this.current = undefined;
      if (unseenCalls.length > firstUnseen) {
        const parts = unseenCalls.splice(firstUnseen);
        const made = targets.slice(firstTarget);
        unseenCalls.push(...joinUnseen(parts, stringsOfArguments(args), made));
      }
    }
  }

  private call(callee: Value, args: Arguments, site: CallSite): Value {
    const configured = this.configuredKind(callee, site);
    if (callee instanceof Unknown || callee instanceof RuleDefinition) {
      const role = callee instanceof BrokenSymbol && !configured ? "unfollowed" : "rule";
      this.record(configured ?? callee.name ?? "rule", role, callee, args, site);
      return callee instanceof Unknown ? new Unknown(callee.name) : null;
    }
    if (configured === undefined) return this.run(callee, args);

    // The configuration says which rule this macro is. It runs only to show its other targets.
    const given = copyArguments(args);
    const made = this.attempt(callee, args) ?? [];
    const own = argumentsByName(callee, given).get("name");
    this.record(configured, "rule", callee, given, site);
    for (const target of made) {
      if (target.name !== own) this.targets.push({ ...target, role: "inner", depsParameters: [] });
    }
    return null;
  }

  private run(callee: Value, args: Arguments): Value {
    return callee instanceof SymbolicMacro
      ? this.expander.expand(callee, args, this.thread)
      : this.thread.call(callee, args);
  }

  /** The arguments of a call by name, as far as their names can be told. */
  private namedOf(callee: Value, args: Arguments, site: CallSite): Arguments["named"] {
    if (!(callee instanceof Unknown) || args.positional.length === 0) {
      return argumentsByName(callee, args);
    }
    const isRule =
      this.kinds.get(this.configuredKind(callee, site) ?? callee.name) !== undefined ||
      (args.positional.length + args.named.size > 1 && isStatementCall(site));
    return isRule ? nameOutsideArguments(callee.name, args) : args.named;
  }

  private configuredKind(callee: Value, site: CallSite): string | undefined {
    if (!isMacro(callee) && !(callee instanceof Unknown || callee instanceof RuleDefinition)) {
      return undefined;
    }
    const names = [writtenName(site), callee instanceof SymbolicMacro ? undefined : callee.name];
    return names.find((name) => name !== undefined && this.kinds.isConfigured(name));
  }

  /**
   * Runs a macro that the BUILD file calls. If the macro fails, the rest of the file still runs.
   */
  private follow(macro: Macro, args: Arguments, site: CallSite): Value {
    const given = copyArguments(args);
    const first = this.targets.length;
    const firstUnseen = this.unseenCalls.length;
    try {
      const result = this.run(macro, args);
      const made = this.targets.splice(first);
      const targets = made.filter(({ kind, role }) => role === "rule" && this.kinds.get(kind));
      const rerun = (changed: Arguments): Target[] | undefined => this.attempt(macro, changed);
      const depsParameters =
        this.traces &&
        targets.length > 0 &&
        traceParameters({ macro, args: given, targets, rerun }, this.kinds);
      for (const target of made) {
        this.targets.push({
          ...target,
          depsParameters: depsParameters ? (depsParameters.get(target) ?? []) : undefined,
        });
      }
      return result;
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      this.targets.length = first;
      this.unseenCalls.length = firstUnseen;
      this.record(writtenName(site), "unfollowed", macro, given, site);
      if (error.traceback.length === 0) error.traceback = this.thread.traceback();
      if (error instanceof LimitError) throw error;
      this.diagnostics.add(describeUnfollowed(error, site));
      return new Unknown(writtenName(site));
    }
  }

  /** Gives the targets of a call without adding them to the package, or `undefined` if it fails. */
  private attempt(callee: Value, args: Arguments): Target[] | undefined {
    const { targets, thread, defaults } = this;
    const first = targets.length;
    const firstUnseen = this.unseenCalls.length;
    const { steps } = thread;
    try {
      this.run(callee, args);
      return targets.slice(first);
    } catch (error) {
      if (error instanceof EvaluationError && !(error instanceof LimitError)) return undefined;
      throw error;
    } finally {
      targets.length = first;
      this.unseenCalls.length = firstUnseen;
      thread.steps = steps;
      this.defaults = defaults;
    }
  }

  private record(
    kind: string,
    role: Target["role"],
    callee: Value,
    args: Arguments,
    site: CallSite,
  ): void {
    const named = this.namedOf(callee, args, site);
    const name = named.get("name");
    const { srcs = [], deps = [] } = (role === "rule" ? this.kinds.get(kind) : undefined) ?? {};
    const rest = named.get("**");
    // The macro passed its `**kwargs` through an unknown function, which hides the sources.
    const isHidden = rest instanceof Unknown && this.thread.frames.length > 1;
    if (isHidden && srcs.length > 0 && !srcs.some((each) => named.has(each))) {
      throw new UnknownValueError(rest.name);
    }
    if (!this.current) return;
    if ((name ?? rest) instanceof Unknown) this.partialCalls.add(this.current().open);
    if (typeof name !== "string") {
      const isRule = name !== undefined || named.has("srcs") || this.kinds.get(kind) !== undefined;
      if (!isRule && !isStatementCall(site)) return;
      const reason = whyNameless(named, role);
      this.unseenCalls.push({ call: this.current(), strings: stringsOfArguments(args), reason });
      return;
    }
    if (named.has("**") && !args.named.has("**")) {
      const reason = "only Bazel knows what its positional arguments mean";
      const strings = stringsOfArguments({ ...args, named: new Map() });
      this.unseenCalls.push({ call: this.current(), strings, reason });
    }
    if (this.expander.isInFinalizer) this.finalized.add(name);
    const attributes = toAttributes(named);
    for (const argument of deps) {
      const value = withDefaultDeps(callee, argument, attributes[argument]);
      if (value !== undefined) attributes[argument] = value;
    }
    this.targets.push({
      label: makeLabel(this.path, name),
      package: this.path,
      name,
      kind,
      attributes,
      call: this.current(),
      macroPackage: this.expander.home,
      role,
      depsParameters: deps.map((argument) => directParameter(argument, callee, args, this.path)),
    });
  }
}
