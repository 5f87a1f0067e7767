// Starts the bundle from V8's code cache, which spares a small run a quarter of its time. Each entry
// point in dist/ is a few lines that call `loadEntry`. See tools/build.mjs.
import { createRequire } from "node:module";

// Importing one of Node's modules loads all of its lazy parts, which `require` leaves alone.
const require = createRequire(import.meta.url);
const { hash }: typeof import("node:crypto") = require("node:crypto");
const fs: typeof import("node:fs") = require("node:fs");
const { join }: typeof import("node:path") = require("node:path");
const vm: typeof import("node:vm") = require("node:vm");

/** The bundle is one function. It gives, for each entry point, a function that loads that module. */
type Program = (load: NodeJS.Require, meta: ImportMeta) => Record<string, () => unknown>;

const filename = join(import.meta.dirname, "program.js");
const source = fs.readFileSync(filename);

/** V8 would take the cache of any source of the same length, so the name holds the source's hash. */
const cacheFile = join(import.meta.dirname, `program-${hash("sha256", source).slice(0, 16)}.v8`);

/** V8 ignores a cache that another version of Node made, and then compiles the source. */
const script = new vm.Script(source.toString(), {
  filename,
  cachedData: fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined,
});
const program: Program = script.runInThisContext();
const entries = program(require, import.meta);

export function loadEntry(name: string): unknown {
  return entries[name]?.();
}

/** Saves only the functions compiled so far. A cache of every function takes twice as long to load. */
export function writeCodeCache(): void {
  fs.writeFileSync(cacheFile, script.createCachedData());
}
