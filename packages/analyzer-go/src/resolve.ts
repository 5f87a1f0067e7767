import { itemsOfAttribute, type Label, resolvePath, splitLabel } from "@deplark/bazel";
import {
  labelsIn,
  type LanguageView,
  type Resolution,
  type Resolver,
  type Restriction,
  type Rule,
  type SourceFile,
} from "@deplark/engine";
import { directoryOf, explainLocal, explainUnknown } from "./explain.ts";
import type { GoFacts } from "./imports.ts";
import { isImportable } from "./kinds.ts";
import { removalRules } from "./may-remove.ts";
import { isLocal, type LocalModule } from "./modules/module.ts";
import { createOutside } from "./outside.ts";
import { openProject } from "./project.ts";
import { createProtos } from "./protos.ts";
import { EXTERNAL } from "./settings.ts";
import { isBelowStandard, isStandard } from "./standard-library.ts";

const NO_DEP: Resolution = { kind: "resolved", needs: [] };

/** A resolution, with the repository that it names although `use_repo` does not list it. */
type Answer = Resolution & { readonly unlisted?: string };

function need(providers: readonly Label[], alternatives: readonly Label[]): Resolution {
  return { kind: "resolved", needs: [{ providers, alternatives }] };
}

export function createResolver(view: LanguageView<GoFacts>): Resolver<GoFacts> {
  const project = openProject(view);
  const { libraries, modules, restrictions } = project;
  const outside = createOutside(project);

  /** A package of the workspace that no indexed rule provides may be in a target of an unknown kind. */
  function resolveLocal(
    importPath: string,
    module: LocalModule,
    deps: readonly Label[],
  ): Resolution {
    const directory = directoryOf(module, importPath);
    const likely = deps.filter((label) => {
      const { repository, package: pkg } = splitLabel(label);
      return repository === "" && pkg === directory && libraries.importPathsAt(label).length === 0;
    });
    if (likely.length > 0) return need([], likely);
    const others = (view.package(directory)?.targets ?? []).filter(
      ({ label, attributes }) => attributes.importpath === importPath && !view.rule(label),
    );
    if (others.length === 0) return explainLocal(project, module, importPath);
    return need(
      others.map(({ label }) => label),
      [],
    );
  }

  const resolverOf = view.remember((rule: Rule) => {
    const pkg = rule.target.package;
    const deps = [...new Set(labelsIn(view.layout, rule.target, rule.kind.deps))];
    const foreign = deps.filter((label) => label.startsWith("@"));
    const own = libraries.partsOf(rule).filter(isImportable).flatMap(libraries.importPathsOf);
    const isVendored = EXTERNAL.get(project.settings(pkg)) === "vendored";
    const byImportPath = new Map<string, Label[]>();
    for (const label of deps) {
      for (const path of libraries.importPathsAt(label)) {
        byImportPath.set(path, [...(byImportPath.get(path) ?? []), label]);
      }
    }

    return view.remember((importPath: string): Answer => {
      if (own.includes(importPath)) return NO_DEP;
      const listed = byImportPath.get(importPath);
      const providers = libraries.preferred(view.providersOf(importPath), pkg);
      if (listed) return need(providers, listed);

      const module = modules.find(importPath, pkg);
      const other = module && !isLocal(module) ? module : undefined;
      const spelt = foreign.filter((label) => outside.isLabelFor(label, importPath, other));
      if (providers.length > 0) return need(providers, spelt.filter(outside.isDeclared));
      if (other && !isVendored) {
        const label = outside.labelOf(other, importPath, pkg);
        const isInUse = (each: Label): boolean =>
          splitLabel(each).repository === `@${other.repository}`;
        const isUnlisted = other.isUnlisted && (spelt.length > 0 ? spelt : [label]).every(isInUse);
        return { ...need([label], spelt), ...(isUnlisted && { unlisted: other.repository }) };
      }
      if (spelt.length > 0) return need([], spelt);
      if (module && isLocal(module)) return resolveLocal(importPath, module, deps);
      return isBelowStandard(importPath) ? NO_DEP : explainUnknown(isVendored);
    });
  });

  function resolveSpecifier(specifier: string, rule: Rule): Answer {
    if (isStandard(specifier)) return NO_DEP;
    if (!/^\.\.?(?:\/|$)/.test(specifier)) return resolverOf(rule)(specifier);
    const directory = resolvePath(rule.target.package, specifier);
    const importPath = directory === undefined ? undefined : project.importPathOf(directory);
    if (importPath !== undefined) return resolverOf(rule)(importPath);
    return { kind: "unresolved", reason: "it leads out of the workspace's modules" };
  }

  /** The tags that some builds of a rule set. `gotags` under a `select()` count as custom tags. */
  const tagsOf = view.remember(({ target }: Rule): readonly string[] => [
    ...project.tagsIn(target.package),
    ...itemsOfAttribute(target.attributes.gotags).flatMap(({ text, condition }) =>
      condition ? [] : (text ?? []),
    ),
  ]);

  function restrictionOf({ rule, path, facts }: SourceFile<GoFacts>): Restriction | undefined {
    return restrictions.of(path, facts.constraint, tagsOf(rule));
  }

  const protos = createProtos(project, resolveSpecifier);

  return {
    provides: (rule) => (isImportable(rule) ? libraries.importPathsOf(rule) : []),
    resolve({ specifier, line, column }, source) {
      const answer = resolveSpecifier(specifier, source.rule);
      const { unlisted } = answer;
      if (unlisted && view.layout.root.isModuleRead && restrictionOf(source)?.keys.length !== 0) {
        view.report(
          {
            severity: "warning",
            code: "unlisted-repository",
            location: { file: source.path, line, column },
            message: `"${specifier}" comes from @${unlisted}, which use_repo in MODULE.bazel does not list`,
            details: ["To add it, run: bazel mod tidy"],
          },
          `use_repo ${unlisted}`,
        );
      }
      return answer;
    },
    impliedBy(rule) {
      const file = modules.brokenFileFor(rule.target.package);
      if (file === undefined) return protos.importsOf(rule);
      const resolution: Resolution = { kind: "blocked", reason: `${file} is malformed` };
      return [{ specifier: file, location: rule.target.call.location, resolution }];
    },
    platformTable: restrictions.table,
    restrictionOf,
    hasStrictDeps: true,
    couldProvide(dep, specifier, rule) {
      if (specifier.endsWith(".proto")) return true;
      return (
        !outside.isPackage(dep, rule.target.package) && libraries.importPathsAt(dep).length === 0
      );
    },
    mayRemove: removalRules(project, outside, protos, resolveSpecifier),
  };
}
