import { itemsOfAttribute, type Label, startOf } from "@deplark/bazel";
import {
  closure,
  type ImpliedImport,
  labelsIn,
  type Resolution,
  type Rule,
  type Schema,
} from "@deplark/engine";
import type { Project } from "./project.ts";

/** Resolves the imports of the `.proto` files from which a rule generates Go. */
export interface Protos {
  importsOf(rule: Rule): ImpliedImport[];
  /** Whether a dep holds only the code of `.proto` files that a rule does not reach by any import. */
  isUnrelated(dep: Label, rule: Rule): boolean;
}

/** The import path that a file's `go_package` gives. A bare package name gives none. */
export function goPackageOf({ options }: Schema): string | undefined {
  const [path = ""] = (options.go_package ?? "").split(";");
  return path.includes("/") && !path.startsWith(".") ? path : undefined;
}

/** `resolveGo` resolves an import as if a Go source of the rule had it. */
export function createProtos(
  { view, libraries }: Project,
  resolveGo: (importPath: string, rule: Rule) => Resolution,
): Protos {
  const { layout } = view;
  const protosOf = ({ target, kind }: Rule): Label[] =>
    labelsIn(layout, target, kind.schemas ?? []);
  const schemasOf = (rule: Rule): Schema[] =>
    protosOf(rule).flatMap((label) => view.schemasOf(label));

  const generators = view.rememberOnce(() => {
    const index = new Map<string, Rule[]>();
    for (const rule of view.allRules()) {
      for (const { importName } of schemasOf(rule)) {
        index.set(importName, [...(index.get(importName) ?? []), rule]);
      }
    }
    return index;
  });

  function resolve(name: string, rule: Rule): Resolution {
    const rules = generators().get(name) ?? [];
    const below = protosOf(rule)
      .flatMap((label) => view.target(label) ?? [])
      .flatMap((target) => labelsIn(layout, target, ["deps"]));
    const schema = [
      ...rules.flatMap(schemasOf),
      ...below.flatMap((label) => view.schemasOf(label)),
    ].find(({ importName }) => importName === name);
    const goPackage = schema && goPackageOf(schema);
    if (rules.length === 0) {
      // The generated code may be checked in, or lie in another module.
      const reason = "no go_proto_library generates its code";
      const found = goPackage === undefined ? undefined : resolveGo(goPackage, rule);
      return found?.kind === "resolved" ? found : { kind: "unresolved", reason, isOutside: true };
    }
    const paths = [...rules.flatMap(libraries.importPathsOf), goPackage];
    if (libraries.importPathsOf(rule).some((path) => paths.includes(path))) {
      return { kind: "resolved", needs: [] };
    }
    const alternatives = labelsIn(layout, rule.target, rule.kind.deps).filter((label) =>
      libraries.importPathsAt(label).some((path) => paths.includes(path)),
    );
    const providers = libraries.preferred(rules, rule.target.package);
    return { kind: "resolved", needs: [{ providers, alternatives }] };
  }

  /** Whether every file of the rule's `proto_library` targets was read. */
  const isKnown = (rule: Rule): boolean =>
    protosOf(rule).length > 0 &&
    protosOf(rule).every((label) => {
      const sources = itemsOfAttribute(view.target(label)?.attributes.srcs);
      const arePlain = sources.every(({ text }) => text?.endsWith(".proto"));
      return arePlain && sources.length > 0 && sources.length === view.schemasOf(label).length;
    });

  /** A plugin may use the types of a file that is imported only indirectly. */
  const reachedBy = view.remember((rule: Rule): ReadonlySet<string> => {
    const direct = schemasOf(rule).flatMap(({ imports }) => imports);
    return closure(direct, (name) =>
      (generators().get(name) ?? [])
        .flatMap(schemasOf)
        .filter(({ importName }) => importName === name)
        .flatMap(({ imports }) => imports),
    );
  });

  return {
    importsOf(rule) {
      const schemas = schemasOf(rule);
      // The compilers of rules_go bring the code of the well-known types themselves.
      const needsDep = (name: string): boolean =>
        !name.startsWith("google/protobuf/") &&
        !schemas.some(({ importName }) => importName === name);
      return schemas.flatMap(({ path, imports }) =>
        imports.filter(needsDep).map((specifier) => {
          return { specifier, location: startOf(path), resolution: resolve(specifier, rule) };
        }),
      );
    },
    isUnrelated(dep, rule) {
      const library = view.rule(dep);
      const schemas = library ? libraries.partsOf(library).flatMap(schemasOf) : [];
      const isReached = ({ importName }: Schema): boolean => reachedBy(rule).has(importName);
      return isKnown(rule) && schemas.length > 0 && !schemas.some(isReached);
    },
  };
}
