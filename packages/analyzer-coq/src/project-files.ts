import { resolvePath } from "@deplark/bazel";
import { Lines, type Position } from "@deplark/engine";
import { type Name, toName } from "./names.ts";

/** One `-R` or `-Q`: the files below `directory` have names that start with `prefix`. */
export interface LoadPath {
  readonly directory: string;
  readonly prefix: Name;
  /** True for `-R`, under which the end of a name is enough. */
  readonly isImplicit: boolean;
}

export type Parsed =
  | { readonly ok: true; readonly loadPaths: readonly LoadPath[] }
  | { readonly ok: false; readonly position: Position; readonly message: string };

const PROJECT_WORD = /#.*|"([^"]*)"|[^\s#]+/g;

/** Reads a `_CoqProject`. Directories outside the workspace hold no target, and are left out. */
export function parseProject(directory: string, text: string): Parsed {
  const words = [...text.matchAll(PROJECT_WORD)]
    .filter(([written]) => !written.startsWith("#"))
    .map(({ 0: written, 1: quoted, index }) => ({ word: quoted ?? written, index }));
  const loadPaths: LoadPath[] = [];

  for (const [at, { word, index }] of words.entries()) {
    if ((word !== "-R" && word !== "-Q") || words[at - 1]?.word === "-arg") continue;
    const [physical, logical] = [words[at + 1]?.word, words[at + 2]?.word];
    if (physical === undefined || logical === undefined || logical.startsWith("-")) {
      const message = `${word} takes a directory and a logical name`;
      return { ok: false, position: new Lines(text).position(index), message };
    }
    // A project that dune builds points editors at dune's copy of the sources.
    const path = resolvePath(directory, physical.replace(/(^|\/)_build\/default(?=\/|$)/, "$1."));
    const prefix = toName(/^(<>|'')$/.test(logical) ? "" : logical);
    if (path !== undefined) loadPaths.push({ directory: path, prefix, isImplicit: word === "-R" });
  }
  return { ok: true, loadPaths };
}

const DUNE_TOKEN = /;.*|"(?:[^"\\]|\\[^])*"|[()]|[^\s();"]+/g;

/** Reads the `coq.theory` of a `dune` file, which is `-R` for the theory's own files. */
export function parseDune(directory: string, text: string): Parsed {
  const open: string[][] = [];
  for (const [token] of text.matchAll(DUNE_TOKEN)) {
    if (token === "(") open.push([]);
    else if (token === ")") {
      const [field, name] = open.pop() ?? [];
      const isTheory = open.length === 1 && /^(coq|rocq)\.theory$/.test(open[0]?.[0] ?? "");
      if (isTheory && field === "name" && name) {
        return { ok: true, loadPaths: [{ directory, prefix: toName(name), isImplicit: true }] };
      }
    } else if (!token.startsWith(";")) open.at(-1)?.push(token.replaceAll('"', ""));
  }
  return { ok: true, loadPaths: [] };
}
