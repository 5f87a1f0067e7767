import { startOf } from "@deplark/bazel";
import {
  type ImpliedImport,
  type LanguageView,
  type Resolution,
  type Rule,
  weakNeeds,
} from "@deplark/engine";
import type { ScriptFacts, ScriptImport } from "./facts.ts";
import { DECLARATIONS } from "./imports.ts";
import { stringsOf } from "./json-files.ts";
import { isCompiled } from "./kinds.ts";
import { needsHelpers } from "./lowering.ts";
import { blockedBy, needing } from "./needs.ts";
import { scriptsOf } from "./scripts-of.ts";
import { optionOf, pathsOf, type Tsconfig } from "./tsconfig.ts";

/** The imports that the compiler makes for a rule, because of its tsconfig or its JSX. */
export function impliedImports(
  view: LanguageView<ScriptFacts>,
  rule: Rule,
  tsconfigOf: (rule: Rule, path: string) => Tsconfig | undefined,
  resolve: (imported: ScriptImport, rule: Rule, path: string) => Resolution,
): ImpliedImport[] {
  const implied: ImpliedImport[] = [];
  const seen = new Set<Tsconfig | undefined>();

  const scripts = scriptsOf(rule);
  const isLowered = (config: Tsconfig | undefined): boolean =>
    scripts.some((path) => {
      if (DECLARATIONS.test(path) || tsconfigOf(rule, path) !== config) return false;
      return needsHelpers(view.readText(path) ?? "", config);
    });

  for (const path of scripts) {
    const config = tsconfigOf(rule, path);

    /** An import that is not `certain`, or whose package is not declared, only keeps a dep. */
    const imply = (specifier: string, cause: string, certain: boolean, form?: "types"): void => {
      const location = startOf(cause);
      const found = resolve({ specifier, line: 1, column: 1, form }, rule, path);
      const resolution = certain && found.kind !== "unresolved" ? found : needing(weakNeeds(found));
      implied.push({ specifier, location, resolution });
    };

    const jsx = path.endsWith("ts") ? undefined : view.facts(path)?.jsx;
    if (jsx) {
      const [configured] = stringsOf(optionOf(config, "jsxImportSource"));
      const source = jsx.source ?? configured;
      const isAutomatic = /^react-jsx/i.test(String(optionOf(config, "jsx")));
      // In plain JavaScript, what looks like JSX is as often markup in a string.
      const isCertain = path.endsWith("x") && (isAutomatic || source !== undefined);
      imply(`${source ?? "react"}/jsx-runtime`, path, isCertain);
    }

    if (seen.has(config) || DECLARATIONS.test(path)) continue;
    seen.add(config);
    const helpers = optionOf(config, "importHelpers");
    const isUnsure = !config || (helpers === undefined && config.packages.length > 0);
    if (helpers === true || isUnsure) {
      const isCertain = helpers === true && isCompiled(rule) && isLowered(config);
      imply("tslib", config?.path ?? path, isCertain);
    }
    if (!config) continue;
    for (const name of stringsOf(optionOf(config, "types")))
      imply(name, config.path, false, "types");
    for (const name of [...config.packages, ...installedIn(config)])
      imply(name, config.path, false);
    for (const file of [config.path, ...config.bases, ...config.references]) {
      const resolution = needing([{ providers: [], file }]);
      implied.push({ specifier: file, location: startOf(config.path), resolution });
    }
    if (config.fault !== undefined) {
      implied.push({
        specifier: config.fault,
        location: startOf(path),
        resolution: blockedBy(config.fault),
      });
    }
  }
  return implied;
}

/** The packages whose files a tsconfig takes in by their paths. */
function installedIn(config: Tsconfig): string[] {
  return ["files", "include", "typeRoots"]
    .flatMap((option) => pathsOf(config, option))
    .flatMap((path) => /(?:^|\/)node_modules\/(.+)/.exec(path)?.[1] ?? []);
}
