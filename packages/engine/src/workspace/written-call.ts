import { lazy, type Package, parseStarlark } from "@deplark/bazel";
import {
  callAt,
  type CallExpression,
  type Expression,
  type ListExpression,
  type StarlarkFile,
  termsOf,
} from "@deplark/starlark";
import type { Packages } from "./packages.ts";

/** A call as it stands in the text of a BUILD file. */
export interface WrittenCall {
  readonly file: StarlarkFile;
  readonly node: CallExpression;
  readonly package: string;
}

/** Finds calls in the text of a package. The text is parsed when the first is asked for. */
export function callFinder(workspace: Packages, pkg: Package): (open: number) => WrittenCall {
  const parsed = lazy(() => parseStarlark(pkg.buildFile, workspace.buildText(pkg.buildFile)));
  return (open) => {
    const file = parsed();
    const node = file.ok ? callAt(file.value, open) : undefined;
    if (!file.ok || !node) throw new Error(`${pkg.buildFile} has no call at offset ${open}`);
    return { file: file.value, node, package: pkg.path };
  };
}

/** The list literals among the terms of a sum. */
export function listsOf(value: Expression): ListExpression[] {
  return termsOf(value).filter((term) => term.kind === "list");
}
