import { type Diagnostic, type FileTree, resolvePath, shortLabel } from "@deplark/bazel";
import type {
  Analyzer,
  Facts,
  Import,
  SourceFile,
  LanguageView,
  Resolution,
  Resolver,
  Unresolved,
} from "@deplark/engine";
import { EvaluationError, type Value } from "@deplark/interpreter";
import { type Callback, describeCrash, invoke } from "./callback.ts";
import { expectStrings } from "./expect.ts";
import { fileRecord } from "./file-record.ts";
import { type Candidate, positionFields, toCandidates, toFacts } from "./needs.ts";
import { Protos, type ReadText } from "./proto/protos.ts";
import { record } from "./record.ts";
import type { LanguageDefinition } from "./registry.ts";
import { leadsOutside, outsideFault, SourceFault } from "./source-fault.ts";
import { TargetRecords } from "./target-record.ts";

interface ScriptFacts extends Facts {
  /** `read` has no one to report to, so its crash travels with its result. */
  readonly crash?: Diagnostic;
}

const MOST_NAMES_SHOWN = 4;

/** The crash that ends a run. Every view of the workspace hears of it, so none gives a plan. */
class Halt {
  crash: Diagnostic | undefined;
  private readonly views: LanguageView[] = [];

  watch(view: LanguageView): void {
    this.views.push(view);
    if (this.crash) view.report(this.crash);
  }

  raise(crash: Diagnostic): void {
    if (this.crash) return;
    this.crash = crash;
    for (const view of this.views) view.report(crash);
  }
}

/** A language that a script defined, for one run over `tree`. */
export function toAnalyzer(
  language: LanguageDefinition,
  tree: FileTree,
  fingerprint: string,
): Analyzer<ScriptFacts> {
  const halt = new Halt();

  function read(path: string, text: string): ScriptFacts {
    if (leadsOutside(tree, path)) return incomplete(outsideFault(path).diagnostic);
    const readText: ReadText = (wanted) => (wanted === path ? text : undefined);
    const facts = invoke(language.read, fileRecord(path, readText, new Protos(readText)), toFacts);
    if (facts instanceof SourceFault) return incomplete(facts.diagnostic);
    if (!(facts instanceof EvaluationError)) return facts;
    const crash = describeCrash(facts, language.read, path);
    return { ...incomplete(crash), crash };
  }

  return {
    name: language.name,
    kinds: language.kinds,
    namespace: language.namespace,
    // A script that loops would otherwise use up its steps again for every file.
    get extensions() {
      return halt.crash ? [] : language.extensions;
    },
    fingerprint,
    read,
    resolver(view) {
      halt.watch(view);
      return {
        ...startResolver(language, view, halt),
        refine({ facts }) {
          if (facts.crash) halt.raise(facts.crash);
          return facts;
        },
      };
    },
  };
}

function incomplete({ message, location: { line, column } }: Diagnostic): Facts {
  return { imports: [], problems: [{ severity: "error", message, line, column }] };
}

function startResolver(language: LanguageDefinition, view: LanguageView, halt: Halt): Resolver {
  const { provides, resolve } = language;
  const hasNames = provides !== undefined || language.namespace !== language.name;
  const targets = new TargetRecords(view);

  function ask<Item>(
    callback: Callback,
    argument: Value,
    subject: string,
    check: (result: Value) => Item[],
  ): Item[] {
    const result = halt.crash ? [] : invoke(callback, argument, check);
    if (!(result instanceof EvaluationError)) return result;
    halt.raise(describeCrash(result, callback, subject));
    return [];
  }

  function candidatesFor(imported: Import, { rule, path }: SourceFile): Candidate[] {
    const name = imported.specifier;
    if (!resolve) return [name];
    const fields = { name, path, ...positionFields(imported) };
    const need = record("import", fields, { source: () => targets.of(rule.label) });
    return ask(resolve, need, `"${name}" in ${path}`, toCandidates);
  }

  function lookUp(candidate: Candidate, importer: SourceFile): Resolution | undefined {
    if (typeof candidate !== "string") {
      const label = view.layout.parseLabel(candidate.label, "") ?? candidate.label;
      return { kind: "resolved", needs: [{ providers: [label] }] };
    }
    if (hasNames) return view.needName(candidate, importer.rule, importer.path);
    const path = resolvePath("", candidate);
    return path !== undefined && view.exists(path) ? view.needFile(path) : undefined;
  }

  return {
    provides:
      provides &&
      (({ label }) =>
        ask(provides, targets.of(label), shortLabel(label), (result) => {
          return expectStrings(result, "result of provides");
        })),

    // Nothing says that a source with another ending, such as a script without one, has no imports.
    impliedBy: ({ sources, target }) =>
      sources
        .filter(({ path }) => !language.extensions.some((ending) => path.endsWith(ending)))
        .map(({ path }) => {
          const reason = `the language ${language.name} does not read its source ${path}`;
          const resolution = { kind: "blocked", reason } as const;
          return { specifier: path, location: target.call.location, resolution };
        }),

    resolve(imported, importer) {
      const candidates = candidatesFor(imported, importer);
      let miss: Unresolved | undefined;
      for (const candidate of candidates) {
        const resolution = lookUp(candidate, importer);
        if (hasNames && resolution?.kind === "unresolved") miss ??= resolution;
        else if (resolution) return resolution;
      }
      const names = candidates.filter((candidate) => typeof candidate === "string");
      return { kind: "unresolved", reason: describeMiss(names, hasNames), ...miss };
    },
  };
}

function describeMiss(names: readonly string[], hasNames: boolean): string {
  if (names.length === 0) return "the resolve function gave no candidate";
  const more = names.length - MOST_NAMES_SHOWN;
  const shown = names.slice(0, MOST_NAMES_SHOWN).join(" or ");
  const list = more > 0 ? `${shown}, nor any of ${more} more` : shown;
  return hasNames ? `no target provides ${list}` : `there is no file ${list}`;
}
