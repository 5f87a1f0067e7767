import { type Label, shortLabel, stringsOfAttribute } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import { isCode, isCompiled } from "../files.ts";
import { publicFiles } from "../headers.ts";
import { type Outline, readOutline } from "../outline.ts";

/** Attributes whose values reach every rule that depends on a library. */
const INHERITED = ["defines", "linkopts"];

type Names = "declared" | "defined" | "forwardTypes" | "types";

/** Finds what a library does for a rule that includes none of its headers. */
export class Linking {
  constructor(private readonly view: LanguageView) {}

  /** Why a library is never removed. It completes "It stays because …". */
  readonly purposeOf = this.view.remember((library: Rule): string | undefined => {
    if (library.kind.deps.length === 0) return "its code is generated or prebuilt";
    if (library.gaps.length > 0 || library.sources.some(({ isOnDisk }) => !isOnDisk)) {
      return "not all of what it provides is known";
    }
    if (publicFiles(library).length === 0) return "it has no headers, and so is there to be linked";
    const foreign = library.sources.find(
      ({ path, attribute }) => attribute === "srcs" && !isCode(path),
    );
    if (foreign) return `deplark cannot tell what ${foreign.path} defines`;
    const effect = this.effectOf(library);
    return effect && `it ${effect}`;
  });

  /** Finds a lost target that acts by being linked, or has a flag that the `remaining` rules lack. */
  effectAmong(
    lost: ReadonlySet<Label>,
    dep: Label,
    remaining: readonly Rule[],
  ): string | undefined {
    for (const label of lost) {
      const library = this.view.rule(label);
      const isMain = label.startsWith("@") && /[:_]main$/.test(label);
      const effect = library
        ? (this.effectOf(library) ?? flagOf(library, remaining))
        : isMain
          ? "may provide main"
          : undefined;
      if (effect === undefined) continue;
      return label === dep ? `it ${effect}` : `it brings ${shortLabel(label)}, which ${effect}`;
    }
    return undefined;
  }

  /**
   * Finds something that a lost library defines and that another rule only declares. The rules
   * `above` the importer may declare it instead of including its header. Any rule `around` them may
   * have the header for which the library is the implementation.
   */
  definitionAmong(
    lost: ReadonlySet<Label>,
    importer: Rule,
    above: readonly Rule[],
    around: readonly Rule[],
  ): string | undefined {
    for (const label of lost) {
      const library = this.view.rule(label);
      if (!library) continue;
      const { defined, types } = this.namesOf(library);
      const foreign = this.foreignNamesOf(library);
      const found =
        this.declarer([importer], "forwardTypes", types) ??
        this.declarer(above, "declared", defined) ??
        this.declarer(around, "declared", foreign) ??
        this.declarer(around, "types", foreign);
      if (found) return `${found}, which ${shortLabel(label)} defines`;
      const unclear = defined.size > 0 && above.map(this.unclearFileOf).find(Boolean);
      if (unclear)
        return `${unclear}, whose braces do not pair up, may declare what ${shortLabel(label)} defines`;
    }
    return undefined;
  }

  private declarer(
    rules: readonly Rule[],
    role: Names,
    sought: ReadonlyMap<string, string>,
  ): string | undefined {
    for (const rule of sought.size > 0 ? rules : []) {
      const names = this.namesOf(rule);
      const own = names[role === "forwardTypes" ? "types" : "defined"];
      for (const [name, path] of names[role]) {
        // The methods of one class may be spread over several libraries.
        if (sought.has(name) && (role === "types" || !own.has(name)))
          return `${path} declares ${name}`;
      }
    }
    return undefined;
  }

  private readonly effectOf = this.view.remember((library: Rule): string | undefined => {
    if (library.target.attributes.alwayslink) return "has alwayslink";
    const compiled = this.filesOf(library).filter(isCompiled);
    if (compiled.some((path) => this.outlineOf(path).hasMain)) return "provides main";
    const allocator = compiled.find((path) => this.outlineOf(path).allocates);
    if (allocator) return `replaces an allocator in ${allocator}`;
    const unclear = compiled.find((path) => this.outlineOf(path).isUnclear);
    if (unclear) return `may define anything in ${unclear}, whose braces do not pair up`;
    const registrar = compiled.find((path) => this.outlineOf(path).registers);
    return registrar && `seems to register something in ${registrar}`;
  });

  private readonly unclearFileOf = this.view.remember((rule: Rule) =>
    this.filesOf(rule).find((path) => this.outlineOf(path).isUnclear),
  );

  /** The names of each role in a rule's files, each with one file that has it. */
  private readonly namesOf = this.view.remember((rule: Rule) => {
    const namesIn = (role: Names): ReadonlyMap<string, string> =>
      new Map(
        this.filesOf(rule).flatMap((path) =>
          this.outlineOf(path)[role].map((name) => [name, path]),
        ),
      );
    return {
      declared: namesIn("declared"),
      defined: namesIn("defined"),
      forwardTypes: namesIn("forwardTypes"),
      types: namesIn("types"),
    };
  });

  /** What a library defines although none of its own files declares it. */
  private readonly foreignNamesOf = this.view.remember((library: Rule) => {
    const { defined, declared, types } = this.namesOf(library);
    return new Map(
      [...defined].filter(
        ([name, path]) => isCompiled(path) && !declared.has(name) && !types.has(name),
      ),
    );
  });

  private readonly outlineOf = this.view.remember((path: string): Outline =>
    readOutline(this.view.readText(path) ?? ""),
  );

  private filesOf({ sources }: Rule): string[] {
    return sources.filter(({ path, isOnDisk }) => isOnDisk && isCode(path)).map(({ path }) => path);
  }
}

function flagOf({ target }: Rule, remaining: readonly Rule[]): string | undefined {
  for (const name of INHERITED) {
    const isKept = (flag: string): boolean =>
      remaining.some((rule) => stringsOfAttribute(rule.target.attributes[name]).includes(flag));
    const flag = stringsOfAttribute(target.attributes[name]).find((each) => !isKept(each));
    if (flag !== undefined) return `passes on "${flag}" in its ${name}`;
  }
  return undefined;
}
