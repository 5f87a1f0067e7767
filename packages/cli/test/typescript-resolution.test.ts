// Holds deplark's resolution against that of TypeScript, on generated workspaces.
import { join, posix, relative } from "node:path";
import fc from "fast-check";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { sandbox } from "./sandbox.ts";

const DIRECTORIES = ["lib", "gen", "lib/kit"];
const STEMS = ["a", "b", "kit", "a/index", "b/index", "b.ios", "a.ios", "a.b"];
const ENDINGS = [".ts", ".tsx", ".d.ts", ".mts", ".js"];

const OPTIONS = [
  {},
  { baseUrl: "lib" },
  { paths: { "@/*": ["./gen/*", "./lib/*"], "@/kit/*": ["./lib/kit/*"], exact: ["./lib/a"] } },
  { baseUrl: ".", paths: { "*": ["lib/*", "gen/*"] } },
  { rootDirs: ["./app", "./gen", "./lib"] },
  { moduleSuffixes: [".ios", ""] },
];

const SPECIFIERS = ["../lib/", "../gen/", "../lib/kit/", "./", "@/", "@/kit/", "", "kit/"]
  .flatMap((start) =>
    ["a", "b", "kit", "a.b", "a.js", "b.js", "a.mjs", "b/", "a/index"].map((end) => start + end),
  )
  .concat("exact");

const paths = fc
  .tuple(fc.constantFrom(...DIRECTORIES), fc.constantFrom(...STEMS), fc.constantFrom(...ENDINGS))
  .map(([directory, stem, ending]) => `${directory}/${stem}${ending}`);

/** Every file and every import has a rule of its own, so that a dep names the file that was found. */
function rule(name: string, source: string): string {
  return `js_library(name = "${name}", srcs = ["${source}"])\n`;
}

test.each(OPTIONS.map((options, seed) => ({ options, seed })))(
  "imports lead to the files that TypeScript finds, under $options",
  ({ options, seed }) => {
    const compilerOptions = {
      module: "esnext",
      moduleResolution: "bundler",
      allowJs: true,
      jsx: "preserve",
      ...options,
    };
    const files = [...new Set(fc.sample(paths, { seed, numRuns: 45 }))];
    const workspace = sandbox({
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "BUILD.bazel": [
        ...files.map((path, index) => rule(`file${index}`, path)),
        ...SPECIFIERS.map((_, index) => rule(`import${index}`, `app/import${index}.ts`)),
      ].join(""),
      ...Object.fromEntries(files.map((path) => [path, "export {};\n"])),
      ...Object.fromEntries(
        SPECIFIERS.map((specifier, index) => [
          `app/import${index}.ts`,
          `import type {} from "${specifier}";\n`,
        ]),
      ),
    });

    const { root } = workspace;
    const parsed = ts.parseJsonConfigFileContent(
      { compilerOptions },
      ts.sys,
      root,
      undefined,
      join(root, "tsconfig.json"),
    );
    const wanted = SPECIFIERS.flatMap((specifier, index) => {
      const { resolvedModule } = ts.resolveModuleName(
        specifier,
        join(root, "app/main.ts"),
        parsed.options,
        ts.sys,
      );
      const file =
        resolvedModule && posix.normalize(relative(root, resolvedModule.resolvedFileName));
      return file ? [{ specifier, index, file }] : [];
    });
    expect(wanted.length).toBeGreaterThan(10);

    const rules = JSON.parse(workspace.run(["--check", "--json"]).stdout).files[0].rules;
    const found = wanted.map(({ specifier, index }) => {
      const added = rules.find(({ label }) => label === `//:import${index}`)?.added ?? [];
      return [specifier, added.map(({ label }) => files[Number(label.slice("//:file".length))])];
    });
    expect(Object.fromEntries(found)).toEqual(
      Object.fromEntries(wanted.map(({ specifier, file }) => [specifier, [file]])),
    );
  },
);
