import { baseName, makeLabel, memoize, parentPath, startOf } from "@deplark/bazel";
import type { Conventions, Home } from "../contract/capabilities/generation.ts";
import type { Rule } from "../contract/rule.ts";
import { MAP_KIND } from "../settings/core-directives.ts";
import {
  RULE_NAME,
  TEST_NAME,
  TEST_PATTERN,
  testMatcher,
} from "../settings/generate-directives.ts";
import { isTestOnly } from "../workspace/attributes.ts";
import type { Language } from "../workspace/language.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** The conventions of a language, with the settings applied. */
export class Homes {
  private readonly matcherOf = memoize(testMatcher);

  constructor(
    private readonly workspace: Workspace,
    readonly language: Language,
    private readonly conventions: Conventions,
  ) {}

  isTest(path: string): boolean {
    const configured = TEST_PATTERN.of(
      this.language.analyzer.name,
      this.workspace.settings(parentPath(path)),
    );
    const usual = (this.conventions.testPatterns ?? []).map(this.matcherOf);
    return (configured.length > 0 ? configured : usual).some((matches) => matches(path));
  }

  stemOf(path: string): string {
    return this.conventions.stemOf?.(path) ?? path.replace(/\.[^./]*$/, "");
  }

  isCompilerOutput(path: string): boolean {
    return this.conventions.isCompilerOutput?.(path) ?? false;
  }

  otherFilesOf(rule: Rule): readonly string[] {
    return this.conventions.otherFilesOf?.(rule) ?? [];
  }

  isData(path: string): boolean {
    return this.conventions.isData?.(path) ?? false;
  }

  /** Pairs each file with its twin, such as its declarations, if the twin is among `paths` too. */
  twinsAmong(paths: readonly string[]): Map<string, string> {
    const all = new Set(paths);
    return new Map(
      paths.flatMap((path) => {
        const { twin } = this.of(path, parentPath(path), parentPath(path)) ?? {};
        return twin !== undefined && all.has(twin) ? [[path, twin]] : [];
      }),
    );
  }

  /** The directory whose rules a file belongs with. */
  directoryOf(path: string): string {
    const names = parentPath(path).split("/");
    const index = names.findIndex((name) => this.conventions.testDirectories?.includes(name));
    return (index < 0 ? names : names.slice(0, index)).join("/");
  }

  holdsTests({ kind, target, sources }: Rule): boolean {
    if (kind.isLeaf || isTestOnly(this.workspace, target)) return true;
    return sources.length > 0 && sources.every(({ path }) => this.isTest(path));
  }

  /** Makes an empty rule, so that the imports of a file without a rule can be resolved. */
  standIn(path: string): Rule | undefined {
    const pkg = this.directoryOf(path);
    const home = this.of(path, pkg, pkg);
    const kind = home && this.workspace.kinds(this.workspace.settings(pkg)).get(home.kind);
    if (!kind) return undefined;
    const { name } = home;
    const label = makeLabel(pkg, name);
    const call = { location: startOf(path), open: -1, callee: home.kind, name, isMacro: false };
    const own = {
      label,
      package: pkg,
      name,
      kind: home.kind,
      attributes: {},
      call,
      depsParameters: [],
    };
    const target = { ...own, role: "rule" } as const;
    return { label, target, kind, sources: [], assets: [], includes: [], gaps: [] };
  }

  /** Gives the home of a file in a package. A new rule is named after `directory`. */
  of(path: string, pkg: string, directory: string): Home | undefined {
    const settings = this.workspace.settings(parentPath(path));
    const isTest = this.isTest(path);
    const directoryName = baseName(directory) || (this.workspace.layout.root.ownNames[0] ?? "root");
    const mappingOf = (kind: string) =>
      MAP_KIND.all(this.workspace.settings(pkg)).find(({ from }) => from === kind);
    const isMapped = (kind: string): boolean => mappingOf(kind) !== undefined;
    const home = this.conventions.homeOf?.({ path, package: pkg, directoryName, isTest, isMapped });
    if (!home) return undefined;

    const [template] = (isTest ? TEST_NAME : RULE_NAME).of(this.language.analyzer.name, settings);
    const words = {
      directory: directoryName,
      file: baseName(this.stemOf(path)),
    };
    const name = template?.replace(
      /\{(directory|file)\}/g,
      (_, word: keyof typeof words) => words[word],
    );
    const mapping = mappingOf(home.kind);
    return {
      ...home,
      name: (name ?? home.name).replace(/[^\w.+=,@~-]/g, "_"),
      ...(mapping && { kind: mapping.to, load: mapping.file }),
      fits: (rule) => home.fits(rule),
      ...(template?.includes("{file}") && !home.isCompanion && { fits: () => false }),
    };
  }
}
