import { baseName, childPath, type Label, stringsOfAttribute } from "@deplark/bazel";
import { closure, labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import { isInterface } from "./grammar.ts";
import { ELECTING, isCompiled, isSingleModule, MANIFEST, roleOf } from "./kinds.ts";

/** A module that a rule makes: a compilation unit or a namespace. */
export interface Unit {
  readonly rule: Rule;
  readonly name: string;
  /** The files that say what it holds: its interface if it has one. Several are under a `select()`. */
  readonly signatureFiles: readonly string[];
}

/** `_foo-bar.unix.ml` makes `Foo_bar`. */
export function moduleName(text: string): string {
  const name = baseName(text)
    .replace(/^_+|\..*/g, "")
    .replaceAll("-", "_");
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** The paths that a file of a module may have in a directory. */
export function pathsOfModule(
  directory: string,
  name: string,
  endings: readonly string[],
): string[] {
  return [name.charAt(0).toLowerCase() + name.slice(1), name].flatMap((stem) =>
    endings.map((ending) => childPath(directory, stem + ending)),
  );
}

export function isOcamlFile(path: string): boolean {
  return path.endsWith(".ml") || isInterface(path);
}

function firstString(rules: readonly Rule[], attributes: readonly string[]): string | undefined {
  return rules
    .flatMap(({ target }) =>
      attributes.flatMap((name) => stringsOfAttribute(target.attributes[name])),
    )
    .find(Boolean);
}

function signatureFilesAmong(paths: readonly string[]): string[] {
  return [...new Set(paths.some(isInterface) ? paths.filter(isInterface) : paths)];
}

/** The modules that the rules of a workspace make, and the libraries and namespaces around them. */
export class Catalog {
  constructor(private readonly view: LanguageView) {}

  /** The labels in some attributes, with each alias replaced by what it stands for. */
  labelsIn({ target }: Rule, attributes: readonly string[]): Label[] {
    return this.actual(labelsIn(this.view.layout, target, attributes));
  }

  private actual(given: readonly Label[]): Label[] {
    const labels = new Set(given);
    const actual: Label[] = [];
    for (const label of labels) {
      const target = this.view.target(label);
      if (target?.kind !== "alias") actual.push(label);
      else for (const each of labelsIn(this.view.layout, target, ["actual"])) labels.add(each);
    }
    return actual;
  }

  /** The rules of some labels, each library followed by all that it holds. */
  unpack(labels: readonly Label[]): Rule[] {
    const exportedBy = (rule: Rule): Rule[] =>
      this.rulesAt(this.labelsIn(rule, rule.kind.exports ?? []));
    return [...closure(this.rulesAt(labels), exportedBy)];
  }

  private rulesAt(labels: readonly Label[]): Rule[] {
    return labels.flatMap((label) => this.view.rule(label) ?? []);
  }

  readonly unitsOf = this.view.remember((rule: Rule): readonly Unit[] => {
    const role = roleOf(rule);
    if (role === "namespace" || role === "resolver") {
      const name = moduleName(firstString([rule], ["ns_name", "ns"]) ?? rule.target.name);
      return [
        {
          rule,
          name: rule.target.attributes.private === true ? `${name}__` : name,
          signatureFiles: [],
        },
      ];
    }
    if (!isCompiled(rule)) return [];
    const paths = [...this.signaturesOf(rule), rule]
      .flatMap(({ sources }) => sources.map(({ path }) => path))
      .filter(isOcamlFile);
    if (!isSingleModule(rule)) {
      return [...new Set(paths.map(moduleName))].map((name) => {
        return {
          rule,
          name,
          signatureFiles: signatureFilesAmong(paths.filter((path) => moduleName(path) === name)),
        };
      });
    }
    const signatureFiles = signatureFilesAmong(paths);
    const given = firstString([rule, ...this.signaturesOf(rule)], ["module_name", "module"]);
    const file = signatureFiles[0] ?? this.generatorInput(rule) ?? rule.target.name;
    const name = given ?? (this.isNamedByTarget(rule) ? rule.target.name : file);
    return [{ rule, name: moduleName(name), signatureFiles }];
  });

  /**
   * Whether a module has the name of its target. `rules_ocaml` does that when `sig` is a file.
   * Its forerunner, `obazl_rules_ocaml`, has rules of the same names that go by the file.
   */
  private isNamedByTarget(rule: Rule): boolean {
    const { attributes, call } = rule.target;
    if (attributes.sig == null || this.signaturesOf(rule).length > 0) return false;
    return (
      this.view.layout.root.bazelDeps.has("rules_ocaml") || this.loadsRules(call.location.file)
    );
  }

  private readonly loadsRules = this.view.remember((file: string): boolean =>
    /^load\(\s*["']@rules_ocaml\/\//m.test(this.view.readText(file) ?? ""),
  );

  /** The `.mll` or `.mly` of a source whose generator does not name its output. */
  private generatorInput(rule: Rule): string | undefined {
    return this.labelsIn(rule, rule.kind.srcs)
      .flatMap((label) => stringsOfAttribute(this.view.target(label)?.attributes.src))
      .find((text) => /\.ml[ly]$/.test(text))
      ?.replace(/.*:/, "");
  }

  /** The unit that a source of a rule is part of. */
  unitAt(rule: Rule, path: string): Unit | undefined {
    const units = this.unitsOf(rule);
    return units.find(({ name }) => name === moduleName(path)) ?? units[0];
  }

  signaturesOf({ includes }: Rule): Rule[] {
    return this.rulesAt(includes);
  }

  /** The rules of the workspace, with those in excluded directories that they lead to. */
  readonly rules = this.view.rememberOnce((): readonly Rule[] => {
    return [...closure(this.view.allRules(), (rule) => this.rulesAt(this.listedBy(rule)))];
  });

  /** The signature of a rule, and its deps of any sort. */
  readonly listedBy = this.view.remember((rule: Rule): readonly Label[] => {
    const { deps, fixedDeps = [] } = rule.kind;
    return [...rule.includes, ...this.labelsIn(rule, [...deps, ...fixedDeps])];
  });

  /** A label, and all that its deps bring. */
  readonly listedBelow = this.view.remember((top: Label): ReadonlySet<Label> =>
    closure([top], (label) => {
      const rule = this.view.rule(label);
      return rule ? this.listedBy(rule) : [];
    }),
  );

  private readonly index = this.view.rememberOnce(() => {
    const named = new Map<string, Unit[]>();
    const implementers = new Map<Rule, Rule[]>();
    const holders = new Map<Rule, Rule[]>();
    const electors = new Map<Rule, Rule[]>();
    for (const rule of this.rules()) {
      for (const unit of this.unitsOf(rule)) append(named, unit.name, unit);
      for (const signature of this.signaturesOf(rule)) append(implementers, signature, rule);
      for (const elected of this.electedBy(rule)) append(electors, elected, rule);
      for (const held of this.heldBy(rule)) append(holders, held, rule);
    }
    return { named, implementers, holders, electors };
  });

  private electedBy(rule: Rule): Rule[] {
    return isCompiled(rule) ? this.unpack(this.labelsIn(rule, ELECTING)) : [];
  }

  private heldBy(rule: Rule): Rule[] {
    if (roleOf(rule) === "library") return this.unpack([rule.label]).slice(1);
    return roleOf(rule) === "namespace" ? this.unpack(this.labelsIn(rule, MANIFEST)) : [];
  }

  /** The modules of a name. A signature counts only if no module implements it. */
  named(name: string): Unit[] {
    const { named, implementers } = this.index();
    return (named.get(name) ?? []).filter(({ rule }) => !implementers.has(rule));
  }

  /** A rule, and if it is a signature the modules that implement it. */
  selvesOf(rule: Rule): Rule[] {
    return [rule, ...(this.index().implementers.get(rule) ?? [])];
  }

  /** The libraries and top-down namespaces that list a rule, even by way of other libraries. */
  holdersOf(rule: Rule): readonly Rule[] {
    return this.index().holders.get(rule) ?? [];
  }

  /** The namespaces that a rule is compiled in, innermost first. */
  readonly namespacesOf = this.view.remember((rule: Rule): readonly Rule[] => {
    const selves = this.selvesOf(rule);
    const found = closure(selves, (each) => {
      const holders = this.holdersOf(each).filter((holder) => roleOf(holder) === "namespace");
      return [...this.electedBy(each), ...holders];
    });
    return [...found].slice(selves.length);
  });

  /** The top-down namespaces that an importer must go through to reach a rule, innermost first. */
  wrappersOf(rule: Rule, importer: Rule): Rule[] {
    const own = this.namespacesOf(importer);
    const around = this.namespacesOf(rule);
    const shared = around.findIndex((namespace) => own.includes(namespace));
    const outside = shared < 0 ? around : around.slice(0, shared);
    const isSibling = this.holdersOf(rule).some((holder) => own.includes(holder));
    return isSibling ? [] : outside.filter((namespace) => roleOf(namespace) === "namespace");
  }

  /** The submodules of a namespace, by the names that they have in it. */
  readonly membersOf = this.view.remember((namespace: Rule): ReadonlyMap<string, Unit> => {
    const members = new Map<string, Unit>();
    const merged = new Set([namespace]);
    for (const each of merged) {
      for (const other of this.unpack(this.labelsIn(each, ["ns_merge"]))) merged.add(other);
      const rules = [...this.heldBy(each), ...(this.index().electors.get(each) ?? [])];
      const entries = rules
        .toSorted((a, b) => Number(roleOf(a) === "signature") - Number(roleOf(b) === "signature"))
        .flatMap((rule) => this.unitsOf(rule))
        .map((unit): [string, Unit] => [unit.name, unit]);
      for (const [name, unit] of [...entries, ...this.importedBy(each)]) {
        if (!members.has(name)) members.set(name, unit);
      }
    }
    return members;
  });

  /** The outside modules that a bottom-up namespace gives a name of its own. */
  private importedBy({ target }: Rule): [string, Unit][] {
    return [target.attributes.import_as, target.attributes.ns_import_as]
      .flatMap((value) =>
        value && typeof value === "object" && "kind" in value && value.kind === "dict"
          ? value.entries
          : [],
      )
      .flatMap(([text, alias]): [string, Unit][] => {
        const label = typeof text === "string" && this.view.layout.parseLabel(text, target.package);
        const [unit] = label ? this.unpack(this.actual([label])).flatMap(this.unitsOf) : [];
        return unit && typeof alias === "string" ? [[moduleName(alias), unit]] : [];
      });
  }
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
