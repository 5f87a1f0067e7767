import { childPath, memoize, parseStarlark, pathFrom, patternMatcher } from "@deplark/bazel";
import {
  calleeName,
  type CallExpression,
  type Expression,
  keywordArgument,
  subexpressions,
} from "@deplark/starlark";
import type { Workspace } from "../workspace/workspace.ts";
import type { Homes } from "./homes.ts";
import { stringsIn } from "./written-sources.ts";

function globsIn(node: Expression): CallExpression[] {
  const isGlob = node.kind === "call" && calleeName(node) === "glob";
  return isGlob ? [node] : subexpressions(node).flatMap(globsIn);
}

function patternsOf(call: CallExpression, name: string, position: number): string[] {
  const byPosition = call.arguments[position];
  const argument = byPosition?.kind === "positional" ? byPosition : keywordArgument(call, name);
  return argument ? stringsIn(argument.value).map(({ node }) => node.value) : [];
}

/**
 * Tells which files a glob of their package leaves out on purpose. A library's glob leaves tests to
 * another rule, so a test counts only if a glob of tests excludes it.
 */
export function globExclusions(workspace: Workspace, homes: Homes): (path: string) => boolean {
  const globsOf = memoize((pkg: string): CallExpression[] => {
    const path = workspace.layout.buildFile(pkg);
    const file = path === undefined ? undefined : parseStarlark(path, workspace.buildText(path));
    const opens = homes.language.rulesIn(pkg).map(({ target }) => target.call.open);
    return (file?.ok ? file.value.statements : []).flatMap((statement) => {
      if (statement.kind === "assignment") return globsIn(statement.value);
      const hasRule = opens.some((open) => statement.start <= open && open < statement.end);
      return statement.kind === "expression" && hasRule ? globsIn(statement.expression) : [];
    });
  });

  return (path) => {
    const pkg = workspace.layout.packageOf(path);
    if (pkg === undefined) return false;
    const matches = (pattern: string): boolean => patternMatcher(pattern)(pathFrom(pkg, path));
    const isWanted = (pattern: string): boolean =>
      matches(pattern) && (!homes.isTest(path) || homes.isTest(childPath(pkg, pattern)));
    return globsOf(pkg).some((call) => {
      return (
        patternsOf(call, "include", 0).some(isWanted) &&
        patternsOf(call, "exclude", 1).some(matches)
      );
    });
  };
}
