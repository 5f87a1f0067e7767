import { baseName, type Label } from "@deplark/bazel";
import { readConstraint } from "../build-lines.ts";
import type { Project } from "../project.ts";
import { tokenize } from "../tokens.ts";
import { type Body, readBody } from "./body.ts";

/** A Go file, as far as it decides which rule it belongs in and what that rule says. */
export interface GoSource extends Body {
  readonly path: string;
  readonly name: string;
  /** Without the `_test` of an external test. It is empty if the file does not say. */
  readonly package: string;
  readonly test: "internal" | "external" | undefined;
  readonly usesCgo: boolean;
  readonly constraint: string | undefined;
  /** The keys of the platforms that compile it. `undefined` means every platform. */
  readonly keys: readonly Label[] | undefined;
}

const NO_BODY: Body = { hasMain: false, embeds: [], cgoLines: [] };

/** A file that is yet to be generated is judged by its name. */
export function readSource(
  { view, restrictions, tagsIn }: Project,
  directory: string,
  path: string,
): GoSource {
  const facts = view.layout.isFile(path) ? view.facts(path) : undefined;
  const { package: clause = "", constraint, imports = [] } = facts ?? {};
  const has = (wanted: string): boolean => imports.some(({ specifier }) => specifier === wanted);
  const isTest = path.endsWith("_test.go");
  const isExternal = isTest && clause.endsWith("_test");
  const hasBody = clause === "main" || has("embed") || has("C");
  return {
    ...(hasBody ? readBody(view.readText(path) ?? "") : NO_BODY),
    path,
    name: baseName(path),
    package: isExternal ? clause.slice(0, -"_test".length) : clause,
    test: isExternal ? "external" : isTest ? "internal" : undefined,
    usesCgo: has("C"),
    constraint,
    keys: restrictions.of(path, constraint, tagsIn(directory))?.keys,
  };
}

/** Whether some platform compiles a file with the tags that the settings name. */
export function isBuilt({ keys, package: name }: GoSource): boolean {
  return keys?.length !== 0 && name !== "documentation";
}

const ASSEMBLY_OR_HEADER = /\.(?:s|h|hh|hpp|hxx)$/;
const ONLY_WITH_CGO = /\.(?:S|c|cc|cpp|cxx|m|mm)$/;

/** Whether a file in another language can be a source of a Go rule. */
export function isForeignSource(path: string, usesCgo = true): boolean {
  return ASSEMBLY_OR_HEADER.test(path) || (usesCgo && ONLY_WITH_CGO.test(path));
}

/** Such a file has build constraints as a Go file does. */
export function isForeignBuilt(
  { view, restrictions, tagsIn }: Project,
  directory: string,
  path: string,
): boolean {
  const text = (view.layout.isFile(path) && view.readText(path)) || "";
  const { constraint } = readConstraint(text.slice(0, tokenize(text)().start));
  return restrictions.of(path, constraint, tagsIn(directory))?.keys.length !== 0;
}
