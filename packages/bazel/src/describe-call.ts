import {
  type Arguments,
  type CallSite,
  type EvaluationError,
  Unknown,
  UnknownValueError,
  type Value,
} from "@deplark/interpreter";
import { locate } from "@deplark/starlark";
import type { Diagnostic } from "./diagnostic.ts";
import { describeFailure } from "./evaluation-failure.ts";
import type { Call, Target } from "./target.ts";

export function writtenName({ call: { callee } }: CallSite): string {
  if (callee.kind === "dot") return callee.name.name;
  return callee.kind === "identifier" ? callee.name : "function";
}

export function whyNameless(named: Arguments["named"], role: Target["role"]): string {
  if (named.get("name") instanceof Unknown) return "only Bazel knows its name";
  if (named.has("**")) return "only Bazel knows its arguments";
  return role === "unfollowed"
    ? "its macro cannot be followed"
    : "it has no name argument, so only Bazel knows which targets it makes";
}

export function describeCall(site: CallSite, name: Value | undefined, isMacro: boolean): Call {
  return {
    location: locate(site.file, site.call.start),
    open: site.call.open,
    callee: writtenName(site),
    name: typeof name === "string" ? name : undefined,
    isMacro,
  };
}

export function describeUnfollowed(error: EvaluationError, site: CallSite): Diagnostic {
  const name = writtenName(site);
  const failure = describeFailure(error, site.file.path, `This call of ${name} is left as it is.`);
  if (!(error instanceof UnknownValueError)) return failure;
  const { file, line } = failure.location;
  return {
    severity: "note",
    code: "unfollowed-macro",
    location: locate(site.file, site.call.start),
    message: `cannot follow ${name}: ${file}:${line} depends on ${error.message}, which only Bazel knows`,
    details: [
      `To update its deps, say which rule it stands for: # deplark:alias_kind ${name} KIND`,
    ],
  };
}
