import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** The engine's folders and top files. Each may import only from those before it. */
const STAGES = [
  ...["text/", "settings/", "contract/", "plan.ts", "workspace/", "resolve/", "decide/"],
  ...[
    "coverage/",
    "graph/",
    "edit/",
    "generate/",
    "cache/",
    "changes/",
    "package-outcomes.ts",
    "plan-update.ts",
    "prepare-run.ts",
    "partial-update.ts",
    "apply.ts",
  ],
];

/** The imports that a package may not make: it gets only its dependencies, and only by their index. */
function forbiddenIn(name) {
  const path = `${import.meta.dirname}/packages/${name}/package.json`;
  const allowed = Object.keys(JSON.parse(readFileSync(path, "utf8")).dependencies ?? {});
  return [
    {
      group: ["@deplark/*", ...allowed.map((each) => `!${each}`)],
      message: "It is a layer above.",
    },
    { regex: String.raw`^\.\./.*/src/`, message: "Import a package by its name." },
  ];
}

function stage(name, index) {
  const later = [...STAGES.slice(index + 1), "index.ts"].join("|");
  const regex = name.endsWith("/") ? String.raw`^(\.\./)+(${later})` : String.raw`^\./(${later})`;
  const patterns = [...forbiddenIn("engine"), { regex, message: "It is a later stage." }];
  return {
    files: [`packages/engine/src/${name.replace("/", "/**/*.ts")}`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
}

function layering(name) {
  const patterns = forbiddenIn(name);
  return {
    files: [`packages/${name}/src/**/*.ts`],
    ignores: ["**/*.test.ts"],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "@typescript-eslint/explicit-module-boundary-types": "error",
      ...(name !== "cli" && {
        "no-console": "error",
        "no-restricted-properties": [
          "error",
          ...["exit", "stdout", "stderr"].map((property) => ({ object: "process", property })),
        ],
      }),
    },
  };
}

export default defineConfig(
  { ignores: ["dist", "fixtures"] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { process: "readonly", console: "readonly" } } },
  { files: ["**/*.cjs"], languageOptions: { sourceType: "commonjs" } },
  readdirSync(`${import.meta.dirname}/packages`).map(layering),
  STAGES.map(stage),
  { files: ["packages/cli/src/languages.ts"], rules: { "no-restricted-imports": "off" } },
  {
    files: ["packages/analyzer-*/src/**/*.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          // What a function makes from the view is an answer about the workspace.
          selector: `:matches(FunctionDeclaration:has(> Identifier[name="view"]), ClassBody:has(TSParameterProperty > Identifier[name="view"])) CallExpression[callee.name=/^(memoize|lazy)$/]`,
          message: "Use view.remember or view.rememberOnce, so that the engine sees the answer.",
        },
      ],
    },
  },
);
