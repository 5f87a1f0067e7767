import { lazy } from "@deplark/bazel";
import { DIRECTORIES, MODULES } from "./standard-names.ts";

/** A logical path, such as `["Coq", "Lists", "List"]`. */
export type Name = readonly string[];

/** What `From root Require tail` asks for. Without `From`, the root is empty. */
export interface Request {
  readonly root: Name;
  readonly tail: Name;
}

export function toName(dotted: string): Name {
  return dotted.split(".").filter(Boolean);
}

export function nameOfPath(path: string): Name {
  return path.replace(/\.v$/, "").split("/");
}

export function endsWith(name: Name, tail: Name): boolean {
  return tail.every((part, index) => name[name.length - tail.length + index] === part);
}

/**
 * How a name answers a request, as coqdep has it. Any parts may lie between the root and the tail.
 * With no root, they may be left out only if the name is under `-R`.
 */
export function match(
  name: Name,
  { root, tail }: Request,
  isImplicit: boolean,
): "exact" | "partial" | undefined {
  const gap = name.length - root.length - tail.length;
  if (gap < 0 || !endsWith(name, tail) || root.some((part, index) => name[index] !== part)) {
    return undefined;
  }
  if (gap === 0) return "exact";
  return isImplicit || root.length > 0 ? "partial" : undefined;
}

/** Rocq split the library that was `Coq` in two, and still takes the old name. */
export const STANDARD_ROOTS: readonly string[] = ["Coq", "Stdlib", "Corelib"];

const wordsOf = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));
const standard = lazy(() => ({ directories: wordsOf(DIRECTORIES), modules: wordsOf(MODULES) }));

/** Whether a request is for something that comes with the compiler. */
export function isStandard({ root, tail }: Request): boolean {
  const [first = ""] = [...root, ...tail];
  if (STANDARD_ROOTS.includes(first) || first === "Ltac2") return true;
  const { directories, modules } = standard();
  const isKnown = (part: string, index: number): boolean =>
    (index === tail.length - 1 ? modules : directories).has(part);
  return root.length === 0 && tail.every(isKnown);
}
