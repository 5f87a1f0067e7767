import {
  BUILD_FILE_NAMES,
  type DepsParameter,
  type Diagnostic,
  evaluatePackage,
  type FileTree,
  isWalked,
  type Label,
  Layout,
  lazy,
  Loader,
  memoize,
  type Outcome,
  type Package,
  parentPath,
  readStarlark,
  splitLabel,
  stepInto,
  type Target,
  type Walk,
  walkBy,
  type WalkRules,
} from "@deplark/bazel";
import type { Analyzer } from "../contract/analyzer.ts";
import type { Check } from "../contract/check.ts";
import type { Facts } from "../contract/facts.ts";
import { Configuration } from "../settings/configuration.ts";
import { BUILD_FILE_NAME, EXCLUDE, FOLLOW, IGNORE } from "../settings/core-directives.ts";
import { GENERATE } from "../settings/generate-directives.ts";
import type { Settings } from "../settings/settings.ts";
import { Vocabulary } from "../settings/vocabulary.ts";
import { FORGETFUL, type Keeper } from "./keeper.ts";
import { kindTable } from "./kind-table.ts";
import { originalFinder } from "./originals.ts";
import { findScope, type Scope, type Survey } from "./scope.ts";
import type { Targets } from "./sources.ts";

export interface WorkspaceOptions {
  readonly tree: FileTree;
  readonly analyzers: readonly Analyzer[];
  /** The part of the workspace whose settings may turn a language on. The default is all of it. */
  readonly scope?: Scope;
  /** Checks see each rule of a run, and may refuse changes to it. */
  readonly checks?: readonly Check[];
  /** Faults of the files that the analyzers and checks came from. Every plan reports them. */
  readonly errors?: readonly Diagnostic[];
  /** The settings of variables and flags. */
  readonly overrides?: Settings;
  /** Whether to look through every package for the owner of a file that its own does not hold. */
  readonly index?: boolean;
  /** Reads the sources in place of `tree`, for a run that is to be cached. */
  readonly recorder?: SourceReader;
  /** Has the answers of earlier runs, which must have had the same options. */
  readonly keeper?: Keeper;
}

export interface SourceReader {
  facts(analyzer: Analyzer, path: string): Outcome<Facts>;
}

function excludes(settings: Settings, path: string): boolean {
  return EXCLUDE.all(settings).some((matches) => matches(path));
}

/** The settings and the evaluated BUILD files of a workspace. Each file is read at most once. */
export class Packages implements WalkRules {
  readonly layout: Layout;
  readonly configuration: Configuration;
  /** Problems in files that belong to no one rule, such as lock files. */
  readonly diagnostics: Diagnostic[] = [];

  readonly keeper: Keeper = this.options.keeper ?? FORGETFUL;
  private readonly loader: Loader;

  constructor(readonly options: WorkspaceOptions) {
    const { tree, analyzers, overrides = [] } = options;
    this.configuration = new Configuration(tree, new Vocabulary(analyzers), overrides);
    this.layout = new Layout(
      tree,
      (directory) => BUILD_FILE_NAME.get(this.inherited(directory)) ?? BUILD_FILE_NAMES,
    );
    this.diagnostics.push(...(options.errors ?? []));
    this.loader = new Loader(this.layout);
  }

  readonly buildText = memoize((path: string): Outcome<string> => {
    return readStarlark(this.options.tree, path);
  });

  readonly settings = memoize((directory: string): Settings => {
    const parent = this.inherited(directory);
    const path = this.layout.buildFile(directory);
    if (path === undefined) return parent;
    const text = this.buildText(path);
    return text.ok ? this.configuration.extend(parent, directory, path, text.value) : parent;
  });

  /** Whether a language is on by default, or these settings name it. */
  readonly isOn = memoize(({ name, optIn }: Analyzer) =>
    memoize(
      (settings: Settings) => !optIn || this.configuration.vocabulary.isNamed(name, settings),
    ),
  );

  /** What a run must know of a directory before it evaluates anything. */
  readonly survey = this.keeper.keep("survey", (directory): Survey => {
    const settings = this.settings(directory);
    return {
      isPackage: this.layout.buildFile(directory) !== undefined,
      generates: GENERATE.get(settings) === true,
      named: this.options.analyzers
        .filter((each) => each.optIn && this.isOn(each)(settings))
        .map(({ name }) => name),
    };
  });

  private readonly namedInScope = this.keeper.keep("named", (): string[] => {
    const { directories } = findScope(this, this.options.scope ?? {});
    return [...new Set(["", ...directories].flatMap((each) => this.survey(each).named))].sort();
  });

  /**
   * The languages that are on in some directory of the scope, and those whose names they share. The
   * others play no part in a run.
   */
  readonly analyzers = lazy((): readonly Analyzer[] => {
    const { analyzers } = this.options;
    const on = analyzers.filter(
      ({ name, optIn }) => !optIn || this.namedInScope("").includes(name),
    );
    return analyzers.filter((each) => {
      return on.includes(each) || on.some(({ namespace }) => namespace === each.name);
    });
  });

  readonly dormantAnalyzers = lazy((): readonly Analyzer[] =>
    this.options.analyzers.filter((each) => !this.analyzers().includes(each)),
  );

  /** The errors in the settings that have been read so far. */
  configurationErrors(): Diagnostic[] {
    return this.configuration.errorsWithout(this.dormantAnalyzers().map(({ name }) => name));
  }

  readonly kinds = memoize((settings: Settings) => kindTable(this.analyzers(), settings));

  readonly package = memoize((path: string): Package | undefined => {
    const buildFile = this.layout.buildFile(path);
    return buildFile === undefined
      ? undefined
      : this.evaluate(buildFile, this.buildText(buildFile));
  });

  evaluate(buildFile: string, text: Outcome<string>, traces = false): Package {
    const kinds = this.kinds(this.settings(parentPath(buildFile)));
    return evaluatePackage(this.loader, buildFile, text, kinds, traces);
  }

  /** Like `evaluate`, but it follows even the macros that the settings declare to be rules. */
  expand(buildFile: string, text: string): Package {
    const kinds = {
      ...this.kinds(this.settings(parentPath(buildFile))),
      isConfigured: () => false,
    };
    return evaluatePackage(this.loader, buildFile, { ok: true, value: text }, kinds, false);
  }

  /** The parameters that reach a target's deps. Tracing a macro is slow, so it waits until asked. */
  depsParametersOf(target: Target): readonly DepsParameter[] {
    return target.depsParameters ?? this.tracedParameters(target.package).get(target) ?? [];
  }

  private readonly tracedParameters = memoize((path: string) => {
    const pkg = this.package(path);
    const traced = pkg && this.evaluate(pkg.buildFile, this.buildText(pkg.buildFile), true);
    return new Map(
      pkg?.targets.map((target, index) => [target, traced?.targets[index]?.depsParameters]),
    );
  });

  private readonly targetsByName = memoize((path: string): ReadonlyMap<string, Target> => {
    return new Map(this.package(path)?.targets.map((target) => [target.name, target]));
  });

  readonly target = memoize((label: Label): Target | undefined => {
    const { repository, package: path, name } = splitLabel(label);
    return repository === "" ? this.targetsByName(path).get(name) : undefined;
  });

  /** For a generated file that is an exact copy of a file on disk, the path of that file. */
  readonly originalOf: Targets["originalOf"] = originalFinder(this);

  /** Whether an `ignore` directive tells deplark to leave the BUILD file of a package alone. */
  isIgnored(pkg: string): boolean {
    return IGNORE.all(this.settings(pkg)).includes(pkg);
  }

  private readonly step = this.keeper.keep("step", (directory) =>
    stepInto(this.layout, directory, this),
  );

  readonly walkFrom = memoize((start: string): Walk => walkBy(start, this.step));

  /** Every directory that a walk from the root reaches. */
  directories(): readonly string[] {
    return this.walkFrom("").directories;
  }

  readonly packages = lazy(() => this.directories().filter((each) => this.survey(each).isPackage));

  /** Whether a walk from the root reaches a directory. */
  readonly isReached = memoize((directory: string): boolean => {
    if (directory === "") return !this.isExcluded("");
    return this.isReached(parentPath(directory)) && isWalked(this.layout, directory, this);
  });

  /** Whether an `exclude` pattern matches the path itself, whatever holds for its parents. */
  isExcluded(path: string): boolean {
    if (this.isExcludedFile(path)) return true;
    return this.layout.entry(path)?.kind === "directory" && excludes(this.settings(path), path);
  }

  /** The same, for a path that is known to be no directory. */
  isExcludedFile(path: string): boolean {
    return excludes(this.inherited(path), path);
  }

  isFollowed(link: string): boolean {
    return FOLLOW.all(this.inherited(link)).some((matches) => matches(link));
  }

  private inherited(path: string): Settings {
    return path === "" ? this.configuration.base : this.settings(parentPath(path));
  }
}
