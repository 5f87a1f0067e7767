import type { Diagnostic, Label, Layout, Package, Target } from "@deplark/bazel";
import type { Location, Position } from "@deplark/starlark";
import type { Conventions } from "./generate/conventions.ts";
import type { Rule } from "./rule.ts";
import type { Directive, Synonyms } from "./settings/directive.ts";
import type { Settings } from "./settings/settings.ts";

/** A language. The engine knows it by this contract alone. */
export interface Analyzer<Read extends Facts = Facts> {
  readonly name: string;
  /** Other spellings in directives. Messages suggest the first. */
  readonly aliases: readonly string[];
  /** The endings of the files that `read` understands. Other sources are held but not read. */
  readonly extensions: readonly string[];
  readonly kinds: Readonly<Record<string, Kind>>;
  /** Settings of its own. Each is at once a directive, a key of `deplark.json` and a variable. */
  readonly directives?: readonly Directive<unknown>[];
  /** Directives of Gazelle's extensions that mean one of deplark's. */
  readonly synonyms?: Synonyms;
  /** For an analyzer that a workspace defines: a text that changes whenever `read` may. */
  readonly fingerprint?: string;
  /** Gets ready to read, as by loading WebAssembly. It is called only if there is a file to read. */
  load?(): Promise<void>;
  /** A pure function whose result is plain data, so that it can be cached and run in a worker. */
  read(path: string, text: string): Read;
  /** What a file offers to other rules besides its name and `isAmbient`, as plain data. */
  surface?(facts: Read): unknown;
  /** Starts resolving in one workspace. The result may remember what it has looked up. */
  resolver(view: LanguageView<Read>): Resolver<Read>;
  /** Without conventions, `--generate` passes the language over. */
  conventions?(view: LanguageView<Read>): Conventions;
}

/** What the attributes of a rule mean. */
export interface Kind {
  readonly srcs: readonly string[];
  /** The attributes that deplark edits. */
  readonly deps: readonly string[];
  /** Attributes whose labels count as deps, but are never edited. */
  readonly fixedDeps?: readonly string[];
  /** Attributes whose labels a dep on this rule brings along. */
  readonly exports?: readonly string[];
  /** Attributes whose files the rule provides, but which hold no imports. */
  readonly assets?: readonly string[];
  /** The glob patterns that stand for the sources when none of `srcs` is given. */
  readonly defaultSources?: readonly string[];
  /** Set for tests and binaries, on which nothing may depend. */
  readonly isLeaf?: boolean;
}

/** What one file says. An analyzer may add fields, here and to each import. */
export interface Facts {
  readonly imports: readonly Import[];
  /** Why `imports` may be incomplete. Any problem makes the rules that hold the file add-only. */
  readonly problems?: readonly Problem[];
  /** Whether the file has an effect on those who do not import it, as global declarations do. */
  readonly isAmbient?: boolean;
}

export interface Import extends Position {
  readonly specifier: string;
}

/** An error is a fault of the file. A note is valid code that cannot be followed. */
export interface Problem extends Position {
  readonly severity: "error" | "note";
  readonly message: string;
}

/** An import, and where it stands. */
export interface ImportSite {
  readonly specifier: string;
  readonly location: Location;
}

export interface Importer<Read extends Facts = Facts> {
  readonly rule: Rule;
  readonly path: string;
  readonly facts: Read;
}

export interface Resolver<Read extends Facts = Facts> {
  /** The names under which `providersOf` finds a rule. */
  provides?(rule: Rule): readonly string[];
  /** Called for each import that no override covers. */
  resolve(imported: Read["imports"][number], importer: Importer<Read>): Resolution;
  /** What a rule needs because of its attributes or its configuration, whatever it imports. */
  impliedBy?(rule: Rule): readonly (ImportSite & { readonly resolution: Resolution })[];
  /** Deps that a rule has without listing them. */
  inheritedBy?(rule: Rule): readonly Label[];
  /** Corrects what `read` found with what only the whole workspace shows. */
  refine?(importer: Importer<Read>): Read;
  /**
   * Rules on a dep that nothing imports. Without a verdict, a dep may go only if it is a rule of
   * this language whose sources were all read and are not ambient.
   */
  judge?(dep: Label, rule: Rule): Verdict | undefined;
}

export type Resolution =
  /** No need at all is the answer for the standard library. */
  | { readonly kind: "resolved"; readonly needs: readonly Need[] }
  /** The answer lies in a file whose fault is already reported. The rule becomes add-only. */
  | { readonly kind: "blocked"; readonly reason: string }
  | {
      readonly kind: "unresolved";
      /** Follows `cannot resolve "x"; ` in the message. */
      readonly reason?: string;
      readonly advice?: string;
      /** The file that was meant, if only an owner is lacking. */
      readonly file?: string;
    };

export interface Need {
  /** Any of these will do. If none is listed, the engine picks one or reports that it cannot. */
  readonly providers: readonly Label[];
  /** These satisfy the need when they are listed, but are never added. */
  readonly alternatives?: readonly Label[];
  /** Any listed target that holds this file satisfies the need too. */
  readonly file?: string;
}

export type Verdict =
  /** With `along`, the dep goes only when that one goes too. */
  | { readonly kind: "removable"; readonly along?: Label }
  /** `reason` completes "It stays because …". A dep that stays only as a precaution gets a note. */
  | { readonly kind: "stays"; readonly reason: string; readonly isPrecaution?: boolean };

/** The workspace as one language sees it. All of it is read on demand, and once. */
export interface LanguageView<Read extends Facts = Facts> {
  readonly layout: Layout;
  settings(directory: string): Settings;
  package(path: string): Package | undefined;
  /** A target of any kind. */
  target(label: Label): Target | undefined;
  /** A rule of this language. */
  rule(label: Label): Rule | undefined;
  rulesIn(pkg: string): readonly Rule[];
  /** Evaluates every package, so prefer a nearer question where there is one. */
  allRules(): readonly Rule[];
  /** The rules that provide a name. Evaluates every package. */
  providersOf(name: string): readonly Rule[];
  /** The rules that hold a file, generated or not, among those of the file's own package. */
  ownersOf(path: string): readonly Rule[];
  /** Whether Bazel is sure to refuse a dep on a target from a package. */
  isHidden(target: Target, from: string): boolean;
  /** The deps that an update adds to a rule. It resolves imports, so only `judge` may ask. */
  additionsTo(rule: Rule): readonly Label[];
  /** Whether a file is on disk, or its package says that it is generated. */
  exists(path: string): boolean;
  /** The resolution of an import of this file: its owners, or why it has none. */
  needFile(path: string): Resolution;
  /** Nothing if the file cannot be read. */
  facts(path: string): Read | undefined;
  /** The text of a file such as a lock file. If it cannot be read, that is reported. */
  readText(path: string): string | undefined;
  /** A diagnostic with the code `configuration` stops the run before anything is written. */
  report(diagnostic: Diagnostic): void;
  /** Says that an answer came from outside the workspace, as from a program, and cannot be cached. */
  markVolatile(): void;
}
