import { baseName, parentPath, pathFrom } from "@deplark/bazel";
import type { Conventions, Home, LanguageView, Orphan, Rule } from "@deplark/engine";
import { Catalog, moduleName } from "./catalog.ts";
import { isInterface } from "./grammar.ts";
import { isSingleModule, MANIFEST, roleOf } from "./kinds.ts";

const RULES = "@rules_ocaml//build:rules.bzl";
const LOAD = /^load\(\s*["'](@[^"']+)["'][^)]*["']ocaml_module["']/m;

/** A name such as `io.unix.ml` is one variant of a module, and a rule has to choose among them. */
const PLAIN_NAME = /^\p{L}[\p{L}\d_'-]*\.mli?$/u;

const isModule = (rule: Rule): boolean => roleOf(rule) === "module" && isSingleModule(rule);
const isOld = (rule: Rule): boolean => isModule(rule) && rule.target.attributes.src != null;

export function conventions(view: LanguageView): Conventions {
  const catalog = new Catalog(view);

  function loadOf({ target }: Rule): string | undefined {
    return LOAD.exec(view.readText(target.call.location.file) ?? "")?.[1];
  }

  /** A new rule is spelled like those of its package, or failing that of the workspace. */
  function styleOf(model: Rule | undefined): { load: string; struct: string; sig: string } {
    const load = (model && loadOf(model)) ?? RULES;
    return model && isOld(model)
      ? { load, struct: "src", sig: "intf" }
      : { load, struct: "struct", sig: "sig" };
  }
  const usualStyle = view.rememberOnce(() => styleOf(view.allRules().find(isModule)));

  /** The one library of the package, or the one that has the other files of the directory. */
  function libraryFor({ path, package: pkg }: Orphan): Home["library"] {
    const all = view.rulesIn(pkg).flatMap((rule) => {
      const isGroup = roleOf(rule) === "library" || roleOf(rule) === "namespace";
      const attribute = MANIFEST.find((name) => rule.target.attributes[name] != null);
      return isGroup && attribute !== undefined ? [{ rule, attribute }] : [];
    });
    const hasNeighbour = ({ rule }: { rule: Rule }): boolean =>
      catalog
        .labelsIn(rule, MANIFEST)
        .flatMap((label) => view.rule(label)?.sources ?? [])
        .some((source) => parentPath(source.path) === parentPath(path));
    const [library, another] = all.length > 1 ? all.filter(hasNeighbour) : all;
    return another ? undefined : library;
  }

  function homeOf(orphan: Orphan): Home | undefined {
    const { path, package: pkg, isTest } = orphan;
    if (!PLAIN_NAME.test(baseName(path))) return undefined;
    const name = moduleName(path);
    const model = view.rulesIn(pkg).find(isModule);
    const { load, struct, sig } = model ? styleOf(model) : usualStyle();
    const twin = isInterface(path) ? path.slice(0, -1) : `${path}i`;
    const [owner] = view.ownersOf(twin);
    const home = {
      name,
      kind: "ocaml_module",
      load,
      isSingle: true,
      attributes: isTest ? { testonly: true } : undefined,
      fits: () => false,
      library: isTest ? undefined : libraryFor(orphan),
    };

    if (!isInterface(path)) {
      if (owner && roleOf(owner) !== "signature") return undefined;
      if (!owner && !view.layout.isFile(twin)) return { ...home, attribute: struct };
      const signatureFile = owner ? `:${owner.target.name}` : pathFrom(pkg, twin);
      return {
        ...home,
        attribute: struct,
        attributes: { ...home.attributes, [sig]: signatureFile },
      };
    }
    // The module of a lexer or a parser need not name the file that is generated for it.
    const implementer = owner ?? view.rulesIn(pkg).find((rule) => isGenerated(rule, name));
    if (implementer) {
      const attribute = styleOf(implementer).sig;
      const fits = (rule: Rule): boolean => rule === implementer && isModule(rule);
      return { ...home, attribute, isCompanion: true, fits };
    }
    // The new rule of the implementation takes the interface along.
    if (view.layout.isFile(twin)) return undefined;
    return { ...home, name: `${name}_cmi`, kind: "ocaml_signature", attribute: "src" };
  }

  function isGenerated(rule: Rule, name: string): boolean {
    const isMade = isModule(rule) && rule.sources.length === 0;
    return isMade && catalog.unitsOf(rule).some((unit) => unit.name === name);
  }

  return { homeOf };
}
