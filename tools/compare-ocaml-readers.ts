// Holds the built-in OCaml reader against ocamldep on every source of a checkout, and against codept,
// if that is on the PATH, on the sources that have a rule.
//
//     npx tsx tools/compare-ocaml-readers.ts DIRECTORY
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { ocaml, standardModule } from "@deplark/analyzer-ocaml";
import { diskTree, MEBIBYTE, memoize } from "@deplark/bazel";
import { outsideFiles, readSourceText, Workspace } from "@deplark/engine";

type Names = ReadonlyMap<string, ReadonlySet<string>>;

const root = process.argv[2] ?? ".";
const tree = diskTree(root);
const paths = readdirSync(root, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile() && /\.mli?$/.test(entry.name))
  .map((entry) => relative(root, join(entry.parentPath, entry.name)))
  .sort();

await ocaml.load?.();
const factsOf = memoize((path: string) => {
  const text = readSourceText(tree, path);
  return ocaml.read(path, text.ok ? text.value : "");
});

/** Prints each difference, and gives the number of names that only `theirs` has. */
function compare(oracle: string, theirs: Names, ours: Names): number {
  let [files, total, missed, added] = [0, 0, 0, 0];
  for (const [path, wanted] of theirs) {
    const found = ours.get(path);
    if (!found) continue;
    const lacking = [...wanted].filter((name) => !found.has(name));
    const extra = [...found].filter((name) => !wanted.has(name));
    if (lacking.length > 0) console.log(`${path}: only ${oracle} has ${lacking.join(", ")}`);
    if (extra.length > 0) console.log(`${path}: ${oracle} lacks ${extra.join(", ")}`);
    files++;
    total += wanted.size;
    missed += lacking.length;
    added += extra.length;
  }
  console.log(`${oracle}: ${files} files, ${total} modules, ${missed} missed, ${added} added`);
  return missed;
}

/** ocamldep has no line for a file that it cannot parse. */
function byOcamldep(): Names {
  const options = { cwd: root, encoding: "utf8", maxBuffer: 100 * MEBIBYTE } as const;
  const { stdout, error } = spawnSync("ocamldep", ["-modules", ...paths], options);
  if (error) throw error;
  const lines = [...stdout.matchAll(/^(.*):(.*)$/gm)];
  return new Map(lines.map(([, path = "", names = ""]) => [path, new Set(names.match(/\S+/g))]));
}

/** What the reader makes of each file by itself, as ocamldep does. */
function alone(path: string): [string, Set<string>][] {
  const { imports, outline, problems = [] } = factsOf(path);
  if (!outline) console.log(`${path}:${problems[0]?.line}: ${problems[0]?.message}`);
  const names = imports.filter(({ use, target }) => use === "code" && !target);
  return outline ? [[path, new Set(names.map(({ specifier }) => specifier))]] : [];
}

/** What a reader makes of each source of a rule, with the whole workspace known. */
function inWorkspace(reader: string): Names {
  const origin = outsideFiles("--set");
  const overrides = [{ key: "ocaml_reader", words: [reader], directory: "", origin }];
  const workspace = new Workspace({ tree, analyzers: [{ ...ocaml, read: factsOf }], overrides });
  const language = workspace.language("ocaml");
  const names = new Map<string, Set<string>>();

  for (const rule of language.allRules()) {
    for (const { path, isOnDisk } of rule.sources) {
      const facts = isOnDisk && language.reads(path) ? language.facts(path) : undefined;
      const { imports = [] } = (facts && language.resolver().refine?.({ rule, path, facts })) ?? {};
      const used = imports
        .filter((each) => "use" in each && each.use === "code" && !Reflect.get(each, "target"))
        .map(({ specifier }) => specifier);
      if (facts) names.set(path, new Set(used.filter((name) => !standardModule(name))));
    }
  }
  for (const { location, message } of workspace.diagnostics) {
    console.log(`${location.file}: ${message}`);
    names.delete(location.file);
  }
  return names;
}

let missed = compare("ocamldep", byOcamldep(), new Map(paths.flatMap(alone)));
if (!spawnSync("codept", ["-version"]).error) {
  missed += compare("codept", inWorkspace("codept"), inWorkspace("builtin"));
}
process.exitCode = missed > 0 ? 1 : 0;
