import type { Label } from "@deplark/bazel";
import {
  labelsIn,
  type LanguageView,
  type Need,
  type Resolution,
  type Rule,
  weakNeeds,
} from "@deplark/engine";
import type { ScriptImport } from "./facts.ts";
import { DECLARATIONS, JAVASCRIPT, MAX_PARSED } from "./imports.ts";
import { loadMorph } from "./load-morph.ts";
import { needing } from "./needs.ts";
import { packageNamedBy } from "./package-names.ts";
import { optionOf, type Tsconfig } from "./tsconfig.ts";

const SUFFIX = "_types";
const QUOTES = ['"', "'", "`"];

/**
 * An import usually needs both the types and the code of a module. The function that this returns
 * drops the need of the code where the program does not load it, or gets it by other means.
 */
export function typeImports(
  view: LanguageView,
  tsconfigOf: (rule: Rule, path: string) => Tsconfig | undefined,
): (found: Resolution, imported: ScriptImport, rule: Rule, path: string) => Resolution {
  const listedBy = view.remember(({ target, kind }: Rule): ReadonlySet<Label> => {
    return new Set(labelsIn(view.layout, target, kind.deps));
  });

  /** The JavaScript that the compiler makes of a source, in which imports of types are gone. */
  const outputOf = view.remember((config: Tsconfig | undefined) =>
    view.remember((path: string): string => {
      const { ts } = loadMorph();
      const isOn = (name: string): boolean => optionOf(config, name) === true;
      const compilerOptions = {
        target: ts.ScriptTarget.ESNext,
        module: ts.ModuleKind.ESNext,
        removeComments: true,
        verbatimModuleSyntax: isOn("verbatimModuleSyntax") || isOn("preserveValueImports"),
        experimentalDecorators: isOn("experimentalDecorators"),
        emitDecoratorMetadata: isOn("emitDecoratorMetadata"),
      };
      const text = view.readText(path) ?? "";
      if (text.length > MAX_PARSED) return text;
      return ts.transpileModule(text, { fileName: path, compilerOptions }).outputText;
    }),
  );

  function isListed({ providers, alternatives = [] }: Need, rule: Rule): boolean {
    return [...providers, ...alternatives].some((label) => listedBy(rule).has(label));
  }

  /** Whether the needs are those of a package and its `@types` twin, and only the twin is listed. */
  function listsOnlyTwin([code, types]: readonly Need[], rule: Rule): boolean {
    const label = types?.providers[0];
    if (!code || !types || !label || code.file !== undefined || isListed(code, rule)) return false;
    return packageNamedBy(label).startsWith("@types/") && isListed(types, rule);
  }

  /** Beside each `ts_project`, rules_ts makes a `NAME_types` that has only its declarations. */
  function withTypeTargets(need: Need, rule: Rule): Need {
    const types = [...listedBy(rule)].filter((label) => {
      if (!label.endsWith(SUFFIX) || view.target(label)) return false;
      return need.providers.some((provider) => {
        return label === provider + SUFFIX && view.rule(provider)?.kind.base === "ts_project";
      });
    });
    return types.length > 0
      ? { ...need, alternatives: [...(need.alternatives ?? []), ...types] }
      : need;
  }

  return (found, { specifier, form }, rule, path) => {
    const isErased = form === "erased" || DECLARATIONS.test(path);
    if (found.kind !== "resolved" || (!isErased && found.needs.length < 2)) return found;
    const { needs } = found;

    if (listsOnlyTwin(needs, rule) && !JAVASCRIPT.test(path)) {
      const output = isErased ? "" : outputOf(tsconfigOf(rule, path))(path);
      const isLoaded = QUOTES.some((quote) => output.includes(quote + specifier + quote));
      return isLoaded ? found : needing([...weakNeeds(found), ...needs.slice(1)]);
    }
    const isDeclared = needs.some(({ file = "" }) => DECLARATIONS.test(file));
    const isInData = ({ providers }: Need): boolean =>
      labelsIn(view.layout, rule.target, ["data"]).some((label) => providers.includes(label));
    return needing(
      needs.flatMap((need) => {
        const isCode = isDeclared && JAVASCRIPT.test(need.file ?? "");
        if (isCode && (isErased || isInData(need))) return weakNeeds(needing([need]));
        return isErased ? withTypeTargets(need, rule) : need;
      }),
    );
  };
}
