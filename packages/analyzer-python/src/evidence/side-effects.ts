import {
  baseName,
  entriesOfAttribute,
  isWithin,
  type Label,
  parentPath,
  pathOfLabel,
  shortLabel,
  stringsOfAttribute,
} from "@deplark/bazel";
import { type LanguageView, type Rule, weakNeeds } from "@deplark/engine";
import type { PythonFacts } from "../imports.ts";
import type { Indexes, Locator } from "../locate.ts";
import { nameIn, readMentions } from "../mentions.ts";
import { providersOfImport } from "../resolve-import.ts";
import { declaredRoots } from "../roots.ts";

/** A rule, and a dep of it that nothing imports. */
interface Question {
  readonly rule: Rule;
  readonly dep: Label;
  /** The rules that `dep` stands for. */
  readonly providers: readonly Rule[];
  /** The deps that the imports of the rule need. */
  readonly used: readonly Label[];
}

/** Finds what a dep does for a rule without being imported, as a clause that follows "because". */
export function sideEffectFinder(
  view: LanguageView<PythonFacts>,
  { listings, protos }: Indexes,
  locator: Locator,
): (dep: Label, rule: Rule, used: readonly Label[]) => string | undefined {
  const rulesOf = (labels: Iterable<Label>): Rule[] =>
    [...labels].flatMap((label) => view.rule(label) ?? []);
  const sourcesOf = (rules: readonly Rule[]): string[] =>
    rules
      .flatMap(({ sources }) => sources.filter(({ isOnDisk }) => isOnDisk))
      .map(({ path }) => path)
      .filter((path) => path.endsWith(".py"));

  /** Python runs `a/__init__.py` before any module below `a`. */
  function packageCode({ rule, providers, used }: Question): string | undefined {
    const loaded = sourcesOf([rule, ...rulesOf(used)]);
    const init = sourcesOf(providers).find((path) => {
      if (baseName(path) !== "__init__.py" || !view.facts(path)?.hasCode) return false;
      return loaded.some((each) => isWithin(each, parentPath(path)));
    });
    return init && `Python runs ${init} before the modules below it`;
  }

  /** A wheel or an image is built from such a rule, and would lose the module. */
  function packageMember({ rule, providers }: Question): string | undefined {
    const [init = "", another] = sourcesOf([rule]);
    if (baseName(init) !== "__init__.py" || another !== undefined) return undefined;
    const member = sourcesOf(providers).find((path) => isWithin(path, parentPath(init)));
    return member && `the rule stands for a whole package, and ${member} is a part of it`;
  }

  function searchPath({ rule, providers, used }: Question): string | undefined {
    const others = [rule, ...rulesOf(used)];
    const root = providers.flatMap(declaredRoots).find((each) => {
      if (each === "" || others.some((other) => declaredRoots(other).includes(each))) return false;
      return sourcesOf(others).some((path) => isWithin(path, each));
    });
    return root && `its imports attribute puts ${root} on the search path`;
  }

  function generatedImport({ dep, used }: Question): string | undefined {
    const made = [...view.broughtBy(dep)].flatMap(protos.madeBy);
    const user = used.find((label) => {
      // A `py_proto_library` has only schemas as deps, and generates code for all that they import.
      if (view.target(label)?.attributes.protos === undefined) return false;
      return (
        !listings.closureOf(label).has(dep) &&
        made.some((path) => protos.importedBy(label).has(path))
      );
    });
    return user && `the code that ${shortLabel(user)} generates imports it`;
  }

  function loader({ used }: Question): string | undefined {
    for (const path of sourcesOf(rulesOf(used))) {
      const note = view.facts(path)?.problems?.find(({ severity }) => severity === "note");
      if (note) return `${path}:${note.line}, which the rule uses, computes the name of a module`;
    }
    return undefined;
  }

  function dataFile({ rule, providers }: Question): string | undefined {
    const names = providers
      .flatMap(listings.data)
      .flatMap((label) => pathOfLabel(label) ?? [])
      .map(baseName);
    for (const path of names.length > 0 ? sourcesOf([rule]) : []) {
      const mentions = readMentions(view.readText(path) ?? "");
      const found = mentions.find(({ specifier }) => names.includes(baseName(specifier)));
      if (found) return `${path}:${found.line} names "${found.specifier}", which is in its data`;
    }
    return undefined;
  }

  /** As in `args = ["-p", "shop.fixtures"]` or `env = {"SETTINGS": "shop.settings"}`. */
  function argument({ rule, dep }: Question): string | undefined {
    const { attributes, call } = rule.target;
    const texts = [
      ...stringsOfAttribute(attributes.args),
      ...stringsOfAttribute(attributes.interpreter_args),
      ...entriesOfAttribute(attributes.env).flatMap(([, value]) => stringsOfAttribute(value)),
    ];
    const names = texts.flatMap((text) => nameIn(text.slice(text.indexOf("=") + 1)) ?? []);
    const named = names.find((specifier) => {
      const mention = { ...call.location, specifier, form: "mention" } as const;
      const needs = weakNeeds(
        providersOfImport(view, locator, mention, { rule, path: call.location.file }),
      );
      return needs.some(({ alternatives }) =>
        alternatives?.some((label) => view.broughtBy(dep).has(label)),
      );
    });
    return named && `its args or env name "${named}"`;
  }

  return (dep, rule, used) => {
    const question = { rule, dep, providers: rulesOf(view.broughtBy(dep)), used };
    return (
      packageCode(question) ??
      packageMember(question) ??
      searchPath(question) ??
      generatedImport(question) ??
      argument(question) ??
      dataFile(question) ??
      loader(question)
    );
  };
}
