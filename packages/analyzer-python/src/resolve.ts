import type { LanguageView, Resolver, Rule } from "@deplark/engine";
import { removalRules } from "./evidence/removal.ts";
import { sideEffectFinder } from "./evidence/side-effects.ts";
import { impliedBy } from "./implied.ts";
import { importGraphOf } from "./import-graph.ts";
import type { PythonFacts, PythonImport } from "./imports.ts";
import { listingsOf } from "./listings.ts";
import { Locator } from "./locate.ts";
import { readMentions } from "./mentions.ts";
import { modulesOf } from "./modules.ts";
import { needWeigher } from "./needs.ts";
import { OutsidePackages } from "./outside/packages.ts";
import { PROTO_MODULE, protoModulesOf } from "./protos.ts";
import { modulesImportedBy, providersOfImport } from "./resolve-import.ts";
import { rootsOf } from "./roots.ts";
import { PYI_DEPS } from "./settings.ts";

export function createResolver(view: LanguageView<PythonFacts>): Resolver<PythonFacts> {
  const listings = listingsOf(view);
  const protos = protoModulesOf(view);
  const modules = modulesOf(view, protos);
  const outside = new OutsidePackages(view, listings);
  const indexes = { listings, protos, modules, outside, roots: rootsOf(view) };
  const locator = new Locator(view, indexes);
  const graph = importGraphOf(view, locator, listings);
  const weigh = needWeigher(view, listings, graph);
  const sideEffectOf = sideEffectFinder(view, indexes, locator);

  // Older versions of rules_python refuse `pyi_deps`, so it takes a setting or an example.
  const hasPyiDeps = view.rememberOnce(() =>
    view.allRules().some(({ target }) => target.attributes.pyi_deps != null),
  );

  function attributesFor({ isTypeOnly }: PythonImport, { kind, target }: Rule): readonly string[] {
    const atRunTime = kind.deps.filter((name) => name !== "pyi_deps");
    if (!isTypeOnly) return atRunTime;
    const isApart = PYI_DEPS.get(view.settings(target.package)) ?? hasPyiDeps();
    return isApart ? ["pyi_deps", ...atRunTime] : [...atRunTime, "pyi_deps"];
  }

  return {
    provides: modules.offeredBy,
    refine: (source) => ({
      ...source.facts,
      imports: source.facts.imports
        .flatMap((each) => modulesImportedBy(locator, each, source))
        .map((each) => ({ ...each, attributes: attributesFor(each, source.rule) })),
    }),
    resolve(imported, source) {
      const resolution = providersOfImport(view, locator, imported, source);
      const isAsFound = imported.form === "comment" || imported.form === "mention";
      return isAsFound ? resolution : weigh(resolution, imported, source.rule);
    },
    impliedBy: (rule) => impliedBy(view, locator, rule),
    couldProvide(dep, specifier, rule) {
      if (outside.packageOf(dep, rule)?.isListed) return false;
      return protos.madeBy(dep).length === 0 || PROTO_MODULE.test(specifier) || /^(?:google|grpc)\b/.test(specifier);
    },
    mayRemove: removalRules(view, indexes, graph),
    mentionsIn: (_path, text) => readMentions(text),
    evidenceFor: (dep, rule, { used }) => sideEffectOf(dep, rule, used),
  };
}
