import { baseName, childPath, parentPath, pathFrom, spellFile } from "@deplark/bazel";
import type { Drafts, DraftValue, Extension, LanguageView, Rule, RuleDraft } from "@deplark/engine";
import type { PythonFacts } from "../imports.ts";
import { isLibrary, isTest } from "../kinds.ts";
import { INCLUDE_INIT, PYI_SRCS, REQUIRE_TEST_ENTRY_POINT } from "../settings.ts";
import { stemOf, type Style, styleOf } from "./style.ts";

const INIT = "__init__.py";
const MAIN = "__main__.py";
const TEST_MAIN = "__test__.py";
const CONFTEST = "conftest.py";

/** Divides the new files of one package among rules. Every file is named by its path from the package. */
export class Drafter {
  private readonly created: RuleDraft[] = [];
  private readonly extended: Extension[] = [];
  private readonly style: Style;
  private readonly rules: readonly Rule[];

  constructor(
    private readonly view: LanguageView<PythonFacts>,
    private readonly pkg: string,
    private readonly files: readonly string[],
  ) {
    this.style = styleOf(view, pkg);
    this.rules = view.rulesIn(pkg);
  }

  draft(isTestFile: (path: string) => boolean): Drafts {
    const modules = this.files.filter((file) => file.endsWith(".py"));
    const ordinary = modules.filter((file) => ![MAIN, TEST_MAIN, CONFTEST].includes(file));
    const tests = ordinary.filter((file) => isTestFile(this.pathOf(file)));
    this.draftCode(ordinary.filter((file) => !tests.includes(file)));
    if (modules.includes(MAIN)) this.create("py_binary", this.style.binaryName, [MAIN], MAIN);
    if (modules.includes(CONFTEST)) {
      this.create("py_library", "conftest", [CONFTEST], undefined, { testonly: true });
    }
    this.draftTests(tests);
    for (const rule of this.rules) {
      const stubs = this.stubsFor(this.filesOf(rule));
      if (stubs.length > 0) this.extended.push({ rule, attributes: { pyi_srcs: stubs } });
    }
    return { created: this.created, extended: this.extended, diagnostics: [] };
  }

  private draftCode(files: readonly string[]): void {
    const libraries = this.rules.filter(
      (rule) =>
        isLibrary(rule) && rule.sources.length > 0 && !this.filesOf(rule).includes(CONFTEST),
    );
    const hasOneFileEach =
      libraries.length > 1 && libraries.every(({ sources }) => sources.length === 1);
    const isPerFile = (this.style.mode ?? (hasOneFileEach ? "file" : "")) === "file";
    const programs = this.has(MAIN) ? [] : files.filter((file) => this.factsOf(file)?.isProgram);
    // Bazel writes an empty `__init__.py` where there is none, so that alone is not worth a rule.
    const hasCode = (file: string): boolean =>
      baseName(file) !== INIT || this.factsOf(file)?.hasCode !== false;

    const includesInit = isPerFile && INCLUDE_INIT.get(this.view.settings(this.pkg));
    const init = includesInit && this.has(INIT) && hasCode(INIT) ? [INIT] : [];
    const withInit = (file: string): string[] => [...new Set([file, ...init])];
    if (isPerFile) {
      for (const file of files.filter((each) => hasCode(each) && !programs.includes(each))) {
        this.create("py_library", this.style.libraryName(file), withInit(file));
      }
    } else if (this.rules.length === 0 || files.some(hasCode)) {
      this.draftLibraries(files, libraries);
    }
    for (const file of programs) this.create("py_binary", stemOf(file), withInit(file), file);
  }

  /** A file joins the library that is named after the directory, or the only one with its neighbours. */
  private draftLibraries(files: readonly string[], libraries: readonly Rule[]): void {
    const name = this.style.libraryName();
    const named = this.rules.find((rule) => isLibrary(rule) && rule.target.call.name === name);
    const homeless: string[] = [];
    for (const file of files) {
      const [beside, another] = libraries.filter((rule) => {
        return this.filesOf(rule).some((each) => parentPath(each) === parentPath(file));
      });
      const host = another ? named : (beside ?? named);
      if (host) this.extend(host, [file]);
      else if (another) this.create("py_library", this.style.libraryName(file), [file]);
      else homeless.push(file);
    }
    if (homeless.length > 0) this.create("py_library", name, homeless);
  }

  /** A target named `__test__`, such as a `py_pytest_main`, writes the entry point of the tests. */
  private draftTests(tests: readonly string[]): void {
    const { mode, hasTestPerFile } = this.style;
    const isWritten = !this.has(TEST_MAIN) && this.targetNames().includes("__test__");
    const entry = isWritten ? [":__test__"] : this.has(TEST_MAIN) ? [TEST_MAIN] : [];
    const main = isWritten ? `:${TEST_MAIN}` : entry[0];
    const more = { deps: isWritten ? entry : [] };
    const isShared =
      mode === "project" ||
      entry.length > 0 ||
      REQUIRE_TEST_ENTRY_POINT.get(this.view.settings(this.pkg)) === false;

    if (!isShared || mode === "file" || hasTestPerFile) {
      for (const file of tests) {
        this.create("py_test", this.style.testName(file), [file, ...entry], main ?? file, more);
      }
      return;
    }
    const name = this.style.testName();
    const host = this.rules.filter(isTest).find((rule) => {
      return rule.target.call.name === name || this.filesOf(rule).includes(TEST_MAIN);
    });
    if (host) {
      this.extend(host, tests);
    } else if (tests.length > 0 || this.files.includes(TEST_MAIN)) {
      this.create("py_test", name, [...tests, ...entry], main, more);
    }
  }

  /** Bazel takes `NAME.py` as the `main` of a program, so only another file is written. */
  private create(
    kind: string,
    wanted: string,
    files: readonly string[],
    main?: string,
    more: Readonly<Record<string, DraftValue>> = {},
  ): void {
    const { imports, load, visibility } = this.style;
    const name = this.freeName(wanted.replace(/[^\w.+=,@~-]/g, "_"), kind);
    const attributes = {
      srcs: files.map(spellFile),
      pyi_srcs: this.stubsFor(files),
      imports,
      main: main !== undefined && stemOf(main) !== name ? spellFile(main) : undefined,
      ...more,
    };
    const isVisible = kind !== "py_test" && visibility.length > 0;
    this.created.push({ name, kind, load, attributes, ...(isVisible && { visibility }) });
  }

  private extend(rule: Rule, files: readonly string[]): void {
    const attributes = { srcs: files.map(spellFile), pyi_srcs: this.stubsFor(files) };
    this.extended.push({ rule, attributes });
  }

  private freeName(wanted: string, kind: string): string {
    const taken = [...this.targetNames(), ...this.created.map(({ name }) => name)];
    const ending = kind === "py_library" ? "lib" : kind === "py_binary" ? "bin" : "test";
    let name = wanted;
    for (let count = 1; taken.includes(name) || this.has(name); count++) {
      name = `${wanted}_${ending}${count > 1 ? count : ""}`;
    }
    return name;
  }

  /** The new `.pyi` files that describe some modules. */
  private stubsFor(files: readonly string[]): string[] {
    if (PYI_SRCS.get(this.view.settings(this.pkg)) === false) return [];
    return files
      .map((file) => `${file}i`)
      .filter((stub) => this.files.includes(stub))
      .map(spellFile);
  }

  private targetNames(): string[] {
    const targets = this.view.package(this.pkg)?.targets ?? [];
    return targets.flatMap(({ name, call }) => [name, call.name ?? name]);
  }

  private filesOf({ sources }: Rule): string[] {
    const paths = sources.map(({ path }) => path);
    return paths
      .filter((path) => this.view.layout.packageOf(path) === this.pkg)
      .map((path) => pathFrom(this.pkg, path));
  }

  private pathOf(file: string): string {
    return childPath(this.pkg, file);
  }

  private has(file: string): boolean {
    return this.view.layout.isFile(this.pathOf(file));
  }

  private factsOf(file: string): PythonFacts | undefined {
    return this.view.facts(this.pathOf(file));
  }
}
