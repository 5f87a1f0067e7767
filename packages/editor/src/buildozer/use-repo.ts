import { basename } from "node:path";
import { parseLabel } from "@deplark/bazel";
import {
  type Argument,
  calleeName,
  type CallExpression,
  compareEntries,
  insertStatement,
  keywordArgument,
  type Statement,
  stringCode,
} from "@deplark/starlark";
import type { Draft } from "../draft.ts";
import { EditError } from "../edit-error.ts";
import { indicesOf, insertItems, removeItems } from "../items.ts";
import type { Site } from "../site.ts";
import { argumentsOf } from "../slot.ts";
import type { FileContext } from "./context.ts";

/** `proxy = use_extension(file, name)`. */
interface Usage {
  readonly statement: Statement;
  readonly proxy: string;
  /** Identifies the extension. Usages with the same value share their repositories. */
  readonly extension: string;
}

export function useRepoAdd(context: FileContext, words: string[]): void {
  const { draft } = context;
  const { proxies, repositories } = readWords(context, words);
  const calls = useRepoCalls(draft, proxies);
  const present = calls.flatMap(({ call }) => call.arguments.map(repositoryOf));
  const missing = [...new Set(repositories)].filter((name) => !present.includes(name));
  missing.sort(compareEntries);
  if (missing.length === 0) return;

  const site = calls.at(-1);
  if (!site) {
    createUseRepo(draft, proxies, missing);
    return;
  }
  const insert = missing.map((name) => {
    const previous = site.call.arguments.findLastIndex((argument) => {
      return argument.kind === "positional" && compareEntries(repositoryOf(argument), name) < 0;
    });
    return { before: previous + 1, code: stringCode(name) };
  });
  insertItems(argumentsOf(site), insert, false);
}

export function useRepoRemove(context: FileContext, words: string[]): void {
  const { proxies, repositories } = readWords(context, words);
  for (const site of useRepoCalls(context.draft, proxies)) {
    const all = site.call.arguments;
    const doomed = indicesOf(all, (argument) => repositories.includes(repositoryOf(argument)));
    if (doomed.length > 0 && doomed.length === all.length - 1) context.draft.delete(site);
    else removeItems(argumentsOf(site), doomed);
  }
}

/** Reads the extension, given as `[dev] FILE NAME` or as a proxy, and then the repositories. */
function readWords(
  { draft, path }: FileContext,
  words: string[],
): { proxies: string[]; repositories: string[] } {
  if (!/(^|\.)module\.bazel$/i.test(basename(path))) {
    throw new EditError("use_repo belongs in MODULE.bazel; name it as //MODULE.bazel:all");
  }
  const isFile = (word = ""): boolean => /^(@|\/\/)/.test(word);
  const isDev = words[0] === "dev" && isFile(words[1]);
  const [first = "", ...rest] = words.slice(Number(isDev));
  const usages = usagesOf(draft);
  const extension = isFile(first)
    ? extensionKey(draft, first, rest.shift() ?? "", isDev)
    : usages.find(({ proxy }) => proxy === first)?.extension;
  const proxies = usages.filter((usage) => usage.extension === extension).map(({ proxy }) => proxy);
  if (proxies.length > 0) return { proxies, repositories: rest };
  const named = words.slice(0, words.length - rest.length).join(" ");
  throw new EditError(`no use_extension() in this file matches "${named}"`);
}

function usagesOf(draft: Draft): Usage[] {
  return draft.file.statements.flatMap((statement) => {
    if (statement.kind !== "assignment") return [];
    const { target, value } = statement;
    if (target.kind !== "identifier" || value.kind !== "call") return [];
    const [file, name] = value.arguments.map((argument) => argument.value);
    if (calleeName(value) !== "use_extension") return [];
    if (file?.kind !== "string" || name?.kind !== "string") return [];
    const extension = isSet(value, "isolate")
      ? target.name
      : extensionKey(draft, file.value, name.value, isSet(value, "dev_dependency"));
    return [{ statement, proxy: target.name, extension }];
  });
}

function extensionKey({ sites }: Draft, file: string, name: string, isDev: boolean): string {
  const module = sites.find(({ kind }) => kind === "module")?.call;
  const own = module && (keywordArgument(module, "repo_name") ?? keywordArgument(module, "name"));
  const label = parseLabel(file, "", own?.value.kind === "string" ? [own.value.value] : []);
  return `${label ?? file} ${name} ${isDev}`;
}

function isSet(call: CallExpression, name: string): boolean {
  const value = keywordArgument(call, name)?.value;
  return !!value && !(value.kind === "identifier" && value.name === "False");
}

function useRepoCalls({ sites }: Draft, proxies: readonly string[]): Site[] {
  return sites.filter(({ kind, call, isStatement }) => {
    const proxy = call.arguments[0]?.value;
    const isOurs = proxy?.kind === "identifier" && proxies.includes(proxy.name);
    return kind === "use_repo" && isStatement && isOurs;
  });
}

function repositoryOf({ value }: Argument): string {
  return value.kind === "string" ? value.value : "";
}

/** Adds a `use_repo()` below the last statement that makes a proxy or calls one of its tags. */
function createUseRepo(draft: Draft, proxies: readonly string[], names: readonly string[]): void {
  const tags = draft.sites
    .filter(({ isStatement, kind }) => isStatement && kind.includes("."))
    .map(({ statement, kind }) => ({ statement, proxy: kind.slice(0, kind.indexOf(".")) }));
  const last = [...usagesOf(draft), ...tags]
    .filter(({ proxy }) => proxies.includes(proxy))
    .reduce((a, b) => (a.statement.start > b.statement.start ? a : b));
  const positional = [{ kind: "identifier", name: last.proxy } as const, ...names.map(stringCode)];
  const code = { kind: "call", callee: "use_repo", positional } as const;
  draft.edit(insertStatement(draft.file, code, { after: last.statement, tight: true }));
}
