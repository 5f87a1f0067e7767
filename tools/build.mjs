// Bundles the packages into dist/. It runs as `prepare`, before anything else can run TypeScript.
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { noticesFor } from "./licences.mjs";

const root = join(import.meta.dirname, "..");
const dist = join(root, "dist");
const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

// A package asks for more in the `bundle` field of its package.json: `entries` are further programs,
// such as workers, and `assets` are files that are copied as they are, by their path from the root.
const entryPoints = {};
const assets = {};
for (const name of readdirSync(join(root, "packages"))) {
  const manifest = join(root, "packages", name, "package.json");
  const { bundle = {} } = JSON.parse(readFileSync(manifest, "utf8"));
  for (const [output, path] of Object.entries(bundle.entries ?? {})) {
    entryPoints[output] = join(root, "packages", name, path);
  }
  Object.assign(assets, bundle.assets);
}

rmSync(dist, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints,
  outdir: dist,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  // What the package depends on is native or huge. All else is bundled, so that it loads quickly.
  external: Object.keys(dependencies),
  alias: { "string-width": "./tools/string-width.ts" },
  // Bundled CommonJS code requires Node's own modules.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
  metafile: true,
  logLevel: "warning",
});
for (const [output, path] of Object.entries(assets)) {
  cpSync(join(root, path), join(dist, output), { dereference: true, recursive: true });
}
const copied = [...Object.keys(metafile.inputs), ...Object.values(assets)];
writeFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), noticesFor(root, copied));
chmodSync(join(dist, "deplark.js"), 0o755);
