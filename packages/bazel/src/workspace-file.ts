import {
  type Arguments,
  asString,
  Builtin,
  EvaluationError,
  LimitError,
  type Thread,
  Unknown,
  type Value,
} from "@deplark/interpreter";
import type { StarlarkFile, Statement } from "@deplark/starlark";
import { toAttributes } from "./attribute-value.ts";
import { executeRootFile, threadWith } from "./execute-root-file.ts";
import type { Loader } from "./loader.ts";
import type { RepositoryCall } from "./module-file.ts";
import { openPackages } from "./package-functions.ts";
import { RuleDefinition } from "./rule-definition.ts";

/** The name that `workspace()` gives. Only the statements up to that call are run. */
export function workspaceNames(file: StarlarkFile): string[] {
  const names: string[] = [];
  const workspace = new Builtin("workspace", ({ named }) => {
    names.push(asString(named.get("name") ?? null));
    return null;
  });
  const statements = file.statements.slice(0, file.statements.findIndex(isWorkspaceCall) + 1);
  executeRootFile({ ...file, statements }, threadWith([workspace]));
  return names;
}

function isWorkspaceCall(statement: Statement): boolean {
  if (statement.kind !== "expression" || statement.expression.kind !== "call") return false;
  const { callee } = statement.expression;
  return callee.kind === "identifier" && callee.name === "workspace";
}

/**
 * Runs a WORKSPACE file, and the workspace's own macros that it calls. Nothing is reported, since
 * these files often depend on repositories that only Bazel can see.
 */
export function workspaceCalls(loader: Loader, file: StarlarkFile): RepositoryCall[] {
  const calls: (RepositoryCall & { readonly name: string })[] = [];

  function record(kind: string, { positional, named }: Arguments): void {
    const [first] = positional;
    if (kind === "maybe") {
      // `maybe(http_archive, name = "x")` calls its first argument.
      const rule = first ?? named.get("repo_rule") ?? null;
      const rest = new Map([...named].filter(([key]) => key !== "repo_rule"));
      if (positional[1] !== undefined) rest.set("name", positional[1]);
      call(rule, { positional: [], named: rest });
    } else if (kind !== "workspace" && named.size > 0) {
      const name = named.get("name");
      const attributes = toAttributes(named);
      calls.push({ kind, attributes, name: typeof name === "string" ? name : "" });
    }
  }

  function call(callee: Value, args: Arguments): Value {
    if (callee instanceof Unknown || callee instanceof RuleDefinition) {
      const kind = callee.name ?? "repository_rule";
      record(kind, args);
      return new Unknown(kind);
    }
    try {
      return thread.call(callee, args);
    } catch (error) {
      if (!(error instanceof EvaluationError) || error instanceof LimitError) throw error;
      return new Unknown("a call that failed");
    }
  }

  const thread: Thread = loader.startThread(new Set(), { intercept: call });
  openPackages.set(thread, {
    layout: loader.layout,
    path: "",
    defaults: {},
    existingRules: () => calls,
    callRule: call,
  });
  executeRootFile(file, thread);
  return calls.map(({ kind, attributes }) => ({ kind, attributes }));
}
