import { memoize } from "@deplark/bazel";
import type { AdditionFinder } from "../contract/capabilities/removal-rules.ts";
import { isCallKept } from "../workspace/keep.ts";
import { perWorkspace } from "../workspace/workspace.ts";
import { callFinder } from "../workspace/written-call.ts";
import { decideAdditions } from "./additions.ts";
import { compareCalls } from "./compare-calls.ts";
import type { Addition } from "./decision.ts";
import { slotsOf, unkeptRules } from "./slot.ts";

/** Works out the deps that an update adds to any rule, whether or not the run covers that rule. */
export const additionFinder = perWorkspace((workspace): AdditionFinder => {
  const additionsIn = memoize((path: string): readonly Addition[] => {
    const pkg = workspace.isReached(path) ? workspace.package(path) : undefined;
    if (!pkg) return [];
    const findCall = callFinder(workspace, pkg);
    return [...compareCalls(workspace, pkg)].flatMap(([open, rules]) => {
      const call = rules.some(({ missing }) => missing.size > 0) && findCall(open);
      if (!call || isCallKept(call.file, call.node)) return [];
      const slots = slotsOf(workspace, call, rules);
      return decideAdditions(workspace, call, slots, unkeptRules(rules, slots)).additions;
    });
  });
  return (rule) =>
    additionsIn(rule.target.package)
      .filter(({ slot }) => slot.receivers.some((each) => each.rule === rule))
      .map(({ label }) => label);
});
