import { type Arguments, List, Unknown, type Value } from "@deplark/interpreter";
import { type AttributeItem, itemsOfAttribute, stringsOfAttribute } from "./attribute-value.ts";
import { argumentsByName, type Macro, parametersOf, positionalNames } from "./macro.ts";
import { Selection } from "./selection.ts";
import { spellDefaults } from "./spell-defaults.ts";
import { SymbolicMacro } from "./symbolic-macro.ts";
import type { DepsParameter, Kinds, Target } from "./target.ts";
import { copyValue } from "./values.ts";

/** A label that no workspace has, in the full form that most macros pass on unchanged. */
const MARKER = "//deplark/marker:marker";

export interface MacroCall {
  readonly macro: Macro;
  /** The arguments as they were before the macro ran, since a macro may change a list. */
  readonly args: Arguments;
  /** The targets of known kinds that the call made. */
  readonly targets: readonly Target[];
  /** Calls the macro again without changing the package. Gives `undefined` if the call fails. */
  rerun(args: Arguments): readonly Target[] | undefined;
}

/**
 * Finds, for each target, the parameters of the macro that reach its deps. The macro is called
 * again with a marker in place of each likely argument, and the marker is sought in the deps. This
 * works whatever the macro does to the list, and for an argument that the call does not give yet.
 */
export function traceParameters(call: MacroCall, kinds: Kinds): Map<Target, DepsParameter[]> {
  const { macro, args, targets } = call;
  const given = argumentsByName(macro, args);
  const depsParameters = new Map(targets.map((target): [Target, DepsParameter[]] => [target, []]));
  const itemsIn = (target: Target, role: "srcs" | "deps"): AttributeItem[] =>
    (kinds.get(target.kind)?.[role] ?? []).flatMap((name) =>
      itemsOfAttribute(target.attributes[name]),
    );
  const sourcesOf = (target: Target): string =>
    itemsIn(target, "srcs")
      .flatMap(({ text }) => text ?? [])
      .join();

  /** The target's deps in another run, if it has the same sources there. */
  function depsIn(run: readonly Target[] | undefined, target: Target): AttributeItem[] | undefined {
    const twin = run?.find(({ label, kind }) => label === target.label && kind === target.kind);
    return twin && sourcesOf(twin) === sourcesOf(target) ? itemsIn(twin, "deps") : undefined;
  }

  for (const argument of candidatesOf(call, given, kinds)) {
    const index = positionalNames(macro, args).indexOf(argument);
    const position = index < 0 ? undefined : index;
    const marked = call.rerun(withArgument(args, argument, position, new List([MARKER])));
    const receivers = targets.filter((target) =>
      depsIn(marked, target)?.some(({ text }) => text === MARKER),
    );
    if (receivers.length === 0) continue;
    const alsoReaches = (marked ?? [])
      .filter(({ label }) => !receivers.some((target) => target.label === label))
      .filter(({ attributes }) => stringsOfAttribute(Object.values(attributes)).includes(MARKER))
      .map(({ label }) => label);

    let omitted: readonly Target[] | undefined = targets;
    if (given.has(argument)) {
      omitted =
        index < 0 ? call.rerun(withArgument(args, argument, position, undefined)) : undefined;
    }
    for (const target of receivers) {
      const without = depsIn(omitted, target);
      const displaced = without && subtract(without, depsIn(marked, target) ?? []);
      const defaults = spellDefaults(displaced ?? [], target.package);
      const twin = marked?.find(
        ({ label, kind }) => label === target.label && kind === target.kind,
      );
      const attributes = (kinds.get(target.kind)?.deps ?? []).filter((name) =>
        stringsOfAttribute(twin?.attributes[name]).includes(MARKER),
      );
      depsParameters.get(target)?.push({
        argument,
        attributes,
        position,
        given: given.has(argument) || defaults === undefined,
        optional: displaced?.length === 0,
        defaults: defaults ?? [],
        alsoReaches,
      });
    }
  }
  return depsParameters;
}

/** The items that are not among `others`. Unknown items have no identity, so they are counted. */
function subtract(
  items: readonly AttributeItem[],
  others: readonly AttributeItem[],
): AttributeItem[] {
  const texts = new Set(others.map(({ text }) => text));
  let unknown = others.filter(({ text }) => text === undefined).length;
  return items.filter(({ text }) => (text === undefined ? --unknown < 0 : !texts.has(text)));
}

/** The names that may be lists of deps: first the parameters, then keys of `**kwargs`. */
function candidatesOf(call: MacroCall, given: ReadonlyMap<string, Value>, kinds: Kinds): string[] {
  const parameters = parametersOf(call.macro);
  const attributes = call.targets.flatMap(({ kind }) => kinds.get(kind)?.deps ?? []);
  const names = new Set([...parameters.keys(), ...given.keys(), ...attributes]);
  return [...names].filter((name) => {
    const declared = call.macro instanceof SymbolicMacro && call.macro.schema.attributes.get(name);
    if (declared && !["label_list", "string_list", "unknown"].includes(declared.holds))
      return false;
    const value = given.get(name) ?? parameters.get(name) ?? null;
    const isList = value instanceof List || value instanceof Selection || value instanceof Unknown;
    return (isList || value === null) && name !== "visibility" && name !== "tags";
  });
}

function withArgument(
  args: Arguments,
  name: string,
  position: number | undefined,
  value: Value | undefined,
): Arguments {
  const { positional, named } = copyArguments(args);
  if (value === undefined) named.delete(name);
  else if (position === undefined) named.set(name, value);
  else positional[position] = value;
  return { positional, named };
}

export function copyArguments(args: Arguments): { positional: Value[]; named: Map<string, Value> } {
  return {
    positional: args.positional.map(copyValue),
    named: new Map([...args.named].map(([name, value]) => [name, copyValue(value)])),
  };
}
