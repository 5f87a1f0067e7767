// Bundles the packages into dist/. It runs as `prepare`, before anything else can run TypeScript.
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { noticesFor } from "./licences.mjs";

const root = join(import.meta.dirname, "..");
const dist = join(root, "dist");
const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const common = { absWorkingDir: root, platform: "node", target: "node20.19", logLevel: "warning" };

// A package asks for more in the `bundle` field of its package.json: `entries` are further programs,
// such as workers, and `assets` are files that are copied as they are, by their path from the root.
const entries = {};
const assets = {};
for (const name of readdirSync(join(root, "packages"))) {
  const manifest = join(root, "packages", name, "package.json");
  const { bundle = {} } = JSON.parse(readFileSync(manifest, "utf8"));
  for (const [output, path] of Object.entries(bundle.entries ?? {})) {
    entries[output] = `./packages/${name}/${path}`;
  }
  Object.assign(assets, bundle.assets);
}

/**
 * Puts all code into one script, since Node 20 has a code cache for scripts but none for modules.
 * A module in it still runs only when it is first imported.
 */
function buildProgram() {
  const table = Object.entries(entries).map(
    ([name, path]) => `${JSON.stringify(name)}: () => require(${JSON.stringify(path)})`,
  );
  return build({
    ...common,
    stdin: { contents: `module.exports = { ${table.join(", ")} };`, resolveDir: root },
    outfile: join(dist, "program.js"),
    bundle: true,
    format: "cjs",
    banner: { js: '(function (require, importMeta) { "use strict"; const module = {};' },
    footer: { js: "return module.exports; })" },
    define: { "import.meta": "importMeta", __dirname: "importMeta.dirname" },
    supported: { "dynamic-import": false },
    mainFields: ["module", "main"],
    // What the package depends on is native or huge. All else is bundled, so that it loads quickly.
    external: Object.keys(dependencies),
    alias: {
      "string-width": "./tools/string-width.ts",
      // Its module build has a variable named `require`, which hides the one that `import()` becomes.
      "web-tree-sitter": "./node_modules/web-tree-sitter/web-tree-sitter.cjs",
    },
    minifyWhitespace: true,
    metafile: true,
  });
}

/** Writes the file that stands for an entry. It calls the default export, or passes on the others. */
async function writeEntry(name, path) {
  const options = { ...common, entryPoints: [path], format: "esm", write: false, metafile: true };
  const [{ exports }] = Object.values((await build(options)).metafile.outputs);
  const entry = `loadEntry(${JSON.stringify(name)})`;
  const lines = [
    "#!/usr/bin/env node",
    'import { loadEntry } from "./load-program.js";',
    exports.includes("default")
      ? `await ${entry}.default();`
      : `export const { ${exports.join(", ")} } = ${entry};`,
  ];
  writeFileSync(join(dist, `${name}.js`), `${lines.join("\n")}\n`);
}

rmSync(dist, { recursive: true, force: true });
const { metafile } = await buildProgram();
await build({ ...common, entryPoints: ["packages/cli/src/load-program.ts"], outdir: dist });
for (const [name, path] of Object.entries(entries)) await writeEntry(name, path);
for (const [output, path] of Object.entries(assets)) {
  cpSync(join(root, path), join(dist, output), { dereference: true, recursive: true });
}
const copied = [...Object.keys(metafile.inputs), ...Object.values(assets)];
writeFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), noticesFor(root, copied));
chmodSync(join(dist, "deplark.js"), 0o755);
const { loadEntry, writeCodeCache } = await import(pathToFileURL(join(dist, "load-program.js")));
loadEntry("deplark");
writeCodeCache();
