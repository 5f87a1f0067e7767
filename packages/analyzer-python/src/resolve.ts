import type { LanguageView, Resolver } from "@deplark/engine";
import { removalRules } from "./evidence/removal.ts";
import { sideEffectFinder } from "./evidence/side-effects.ts";
import { runTimeUsersOf } from "./evidence/users.ts";
import { impliedBy } from "./implied.ts";
import { importGraphOf } from "./import-graph.ts";
import type { PythonFacts } from "./imports.ts";
import { listingsOf } from "./listings.ts";
import { Locator } from "./locate.ts";
import { readMentions } from "./mentions.ts";
import { modulesOf } from "./modules.ts";
import { needWeigher } from "./needs.ts";
import { OutsidePackages } from "./outside/packages.ts";
import { PROTO_MODULE, protoModulesOf } from "./protos.ts";
import { modulesImportedBy, providersOfImport } from "./resolve-import.ts";
import { rootsOf } from "./roots.ts";
import { typeDepsOf } from "./type-deps.ts";

export function createResolver(view: LanguageView<PythonFacts>): Resolver<PythonFacts> {
  const listings = listingsOf(view);
  const protos = protoModulesOf(view);
  const modules = modulesOf(view, protos);
  const outside = new OutsidePackages(view, listings);
  const indexes = { listings, protos, modules, outside, roots: rootsOf(view) };
  const locator = new Locator(view, indexes);
  const graph = importGraphOf(view, locator, listings);
  const weigh = needWeigher(view, listings, graph);
  const typeDeps = typeDepsOf(view, outside);
  const sideEffectOf = sideEffectFinder(view, indexes, locator);
  const users = runTimeUsersOf(view, indexes, locator, graph);

  return {
    provides: modules.offeredBy,
    refine(source) {
      const { rule, path, facts } = source;
      // A dep that holds the same file brings along what the file imports.
      const isCovered = listings.twinsOf(rule, path).length > 0;
      const imports = facts.imports
        .flatMap((each) => modulesImportedBy(view, locator, each, source))
        .map((each) => {
          const isOptional = isCovered || each.isOptional;
          return { ...each, isOptional, attributes: typeDeps.attributesFor(each, rule) };
        });
      return { ...facts, imports };
    },
    resolve(imported, source) {
      const resolution = providersOfImport(view, locator, imported, source);
      const isAsFound = imported.form === "comment" || imported.form === "mention";
      if (isAsFound) return resolution;
      return typeDeps.withStubs(weigh(resolution, imported, source.rule), source.rule);
    },
    impliedBy: (rule) => impliedBy(view, locator, listings, rule),
    couldProvide(dep, specifier, rule) {
      if (outside.packageOf(dep, rule)?.isListed) return false;
      return (
        protos.madeBy(dep).length === 0 ||
        PROTO_MODULE.test(specifier) ||
        /^(?:google|grpc)\b/.test(specifier)
      );
    },
    mayRemove: removalRules(view, indexes, graph, users),
    mentionsIn: (_path, text) => readMentions(text),
    evidenceFor: (dep, rule, { used, data }) =>
      sideEffectOf(dep, rule, used) ?? users.inData(dep, rule, data),
  };
}
