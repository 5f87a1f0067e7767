import { type Label, type LabelFunction, labelFunctionOf, splitLabel } from "@deplark/bazel";
import { calleeName, type EntryCall, type Expression, loadsOf } from "@deplark/starlark";
import type { Use } from "../resolve/resolved-rule.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { WrittenCall } from "../workspace/written-call.ts";

// An entry of a list may be a call that gives a label, such as `requirement("requests")`.

/** The functions of that sort that a BUILD file loads, by the names that they have there. */
function functionsIn({ layout }: Workspace, call: WrittenCall): Map<string, LabelFunction> {
  const functions = new Map<string, LabelFunction>();
  for (const { module, symbols } of loadsOf(call.file)) {
    const file = layout.parseLabel(module.value, call.package);
    for (const { local, exported } of symbols) {
      const found = file && labelFunctionOf(file, exported);
      if (found) functions.set(local, found);
    }
  }
  return functions;
}

/** The label of an item of a list, if the item is a string or such a call with one string. */
export function labelOfItem(
  workspace: Workspace,
  call: WrittenCall,
  node: Expression,
): Label | undefined {
  const { layout } = workspace;
  if (node.kind === "string") return layout.parseLabel(node.value, call.package);
  if (node.kind !== "call") return undefined;
  const [first, second] = node.arguments;
  if (second || first?.kind !== "positional" || first.value.kind !== "string") return undefined;
  const text = functionsIn(workspace, call).get(calleeName(node))?.(first.value.value);
  return text === undefined ? undefined : layout.parseLabel(text, call.package);
}

/**
 * The call by which to write a new dep, if the BUILD file loads a function that gives its label. A
 * list that has only strings for the other targets of that repository gets a string too.
 */
export function callFor(
  workspace: Workspace,
  call: WrittenCall,
  label: Label,
  uses: readonly Use[],
  neighbours: readonly { readonly label: Label; readonly node: Expression }[] = [],
): EntryCall | undefined {
  const need = uses.find((use) => use.need.callArgument !== undefined)?.need;
  const argument = need?.callArgument;
  if (argument === undefined) return undefined;
  const { repository } = splitLabel(label);
  const alike = neighbours.filter((each) => splitLabel(each.label).repository === repository);
  const hasOnlyStrings = alike.length > 0 && alike.every(({ node }) => node.kind === "string");
  if (hasOnlyStrings && need?.requiredLoad === undefined) return undefined;
  const [callee] =
    [...functionsIn(workspace, call)].find(
      ([, makeLabel]) => workspace.layout.parseLabel(makeLabel(argument), call.package) === label,
    ) ?? [];
  return callee === undefined ? undefined : { callee, argument };
}

/** The `load` statement that a BUILD file lacks, if a new dep can be written only as a call. */
export function missingLoad(
  workspace: Workspace,
  call: WrittenCall,
  label: Label,
  uses: readonly Use[],
): string | undefined {
  const load = uses.find(({ need }) => need.requiredLoad !== undefined)?.need.requiredLoad;
  return load === undefined || callFor(workspace, call, label, uses) ? undefined : load;
}
