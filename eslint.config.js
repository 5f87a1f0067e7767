import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** A package may import only those that its package.json depends on, and only by their index. */
function layering(name) {
  const path = `${import.meta.dirname}/packages/${name}/package.json`;
  const allowed = Object.keys(JSON.parse(readFileSync(path, "utf8")).dependencies ?? {});
  const patterns = [
    {
      group: ["@deplark/*", ...allowed.map((each) => `!${each}`)],
      message: "It is a layer above.",
    },
    { regex: String.raw`^\.\./.*/src/`, message: "Import a package by its name." },
  ];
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
  readdirSync(`${import.meta.dirname}/packages`).map(layering),
);
