import type { DirectiveSpec } from "./directive.ts";
import type { Vocabulary } from "./vocabulary.ts";

type Schema = Readonly<Record<string, unknown>>;

/**
 * The JSON Schema of `deplark.json`, which mirrors `readConfigFile`. Every file that deplark
 * accepts is valid. The schema checks keys, shapes and fixed words, but not labels or patterns.
 */
export function configSchema({ directives, languages }: Vocabulary): Schema {
  function schemaAt(spec: DirectiveSpec<unknown>, depth: number): Schema {
    const parameter = spec.parameters[depth] ?? "";
    if (depth >= spec.parameters.length - 1) {
      const word = lastWord(parameter);
      const value = spec.isNumeric ? { anyOf: [{ type: "integer" }, word] } : word;
      return spec.repeats ? { anyOf: [value, { type: "array", items: value }] } : value;
    }
    const inner = schemaAt(spec, depth + 1);
    const isChoice = parameter.includes("|");
    // An extension may add a language, so the built-in names are suggested but not required.
    const names = isChoice ? parameter.split("|") : parameter === "LANG" ? languages.keys() : [];
    return {
      type: "object",
      properties: Object.fromEntries([...names].map((name) => [name, inner])),
      additionalProperties: !isChoice && inner,
    };
  }

  const settings = [...directives.values()].map(({ spec }) => {
    const description = `${spec.summary}\n\n# deplark:${[spec.key, ...spec.parameters].join(" ")}`;
    return [spec.key, { description, ...schemaAt(spec, 0) }];
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "deplark.json",
    // These two tell VS Code that the file is JSON with comments.
    allowComments: true,
    allowTrailingCommas: true,
    type: "object",
    properties: { $schema: {}, ...Object.fromEntries(settings) },
    additionalProperties: false,
  };
}

function lastWord(parameter: string): Schema {
  if (parameter === "true|false") return { type: "boolean" };
  if (parameter.includes("|")) return { enum: parameter.split("|") };
  if (!parameter.includes("...")) return { type: "string", minLength: 1 };
  return parameter.startsWith("[") ? { type: "string" } : { type: "string", pattern: "\\S" };
}
