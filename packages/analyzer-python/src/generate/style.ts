import { posix } from "node:path";
import { baseName } from "@deplark/bazel";
import {
  type Directive,
  type LanguageView,
  RULE_NAME,
  RULE_VISIBILITY,
  TEST_NAME,
} from "@deplark/engine";
import { LANGUAGE } from "../kinds.ts";
import {
  BINARY_CONVENTION,
  DEFAULT_VISIBILITY,
  LIBRARY_CONVENTION,
  MODE,
  ROOT,
  TEST_CONVENTION,
  VISIBILITY,
} from "../settings.ts";

/** How the new rules of one package are named and written. The defaults are the Gazelle plugin's. */
export interface Style {
  /** `undefined` if no setting chooses a mode. */
  readonly mode: string | undefined;
  /** Set if a setting gives each test a rule of its own, whatever the mode. */
  readonly hasTestPerFile: boolean;
  /** The name of the rule for one file, or without a file, for the whole directory. */
  libraryName(file?: string): string;
  testName(file?: string): string;
  readonly binaryName: string;
  readonly imports: readonly string[];
  readonly visibility: readonly string[];
  readonly load: string;
}

export function stemOf(path: string): string {
  return baseName(path).replace(/\.py$/, "");
}

export function styleOf(view: LanguageView, pkg: string): Style {
  const settings = view.settings(pkg);
  const { ownNames, bazelDeps } = view.layout.root;
  const directory = baseName(pkg) || (ownNames[0] ?? "root");
  const [ruleTemplate] = RULE_NAME.of(LANGUAGE, settings);
  const [testTemplate] = TEST_NAME.of(LANGUAGE, settings);

  function nameOf(
    convention: Directive<string>,
    ending: string,
    template?: string,
    file?: string,
  ): string {
    const isForFile = template?.includes("{file}") === true;
    const fitting = isForFile === (file !== undefined) ? template : undefined;
    const usual = file === undefined ? (convention.get(settings) ?? directory + ending) : "{file}";
    return (fitting ?? usual)
      .replace(/\{directory\}|\$package_name\$/g, () => directory)
      .replaceAll("{file}", () => stemOf(file ?? ""))
      .replace(/[^\w.+=,@~-]/g, "_");
  }

  const root = ROOT.get(settings) ?? "";
  const base = DEFAULT_VISIBILITY.get(settings) ?? RULE_VISIBILITY.get(settings);
  const labels = [base ?? "//$python_root$:__subpackages__", ...VISIBILITY.all(settings)].flat();
  const [usual, aspect] = [bazelDeps.get("rules_python"), bazelDeps.get("aspect_rules_py")];
  return {
    mode: ruleTemplate?.includes("{file}") ? "file" : MODE.get(settings)?.mode,
    hasTestPerFile: testTemplate?.includes("{file}") === true,
    libraryName: (file) => nameOf(LIBRARY_CONVENTION, "", ruleTemplate, file),
    testName: (file) => nameOf(TEST_CONVENTION, "_test", testTemplate, file),
    binaryName: nameOf(BINARY_CONVENTION, "_bin"),
    imports: root === "" || root === pkg ? [] : [posix.relative(`/${pkg}`, `/${root}`)],
    visibility: [
      ...new Set(
        labels.map((label) => label.replaceAll("$python_root$", () => root).replace("///", "//")),
      ),
    ],
    load:
      aspect && !usual
        ? `@${aspect.repository}//py:defs.bzl`
        : `@${usual?.repository ?? "rules_python"}//python:defs.bzl`,
  };
}
