import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ANALYZERS } from "../../packages/cli/src/analyzers.ts";
import { FILES_PER_PACKAGE, generateWorkspace, packagePath } from "./generate.ts";
import { type Job, runOnce } from "./measure.ts";

const DEPLARK = join(import.meta.dirname, "../../dist/deplark.js");
const FLOOR = join(import.meta.dirname, "floor.mjs");
const SMALL = 100;

/** Some jobs, and the pairs of them whose times are to be compared. */
export interface Suite {
  readonly title: string;
  readonly jobs: readonly Job[];
  readonly ratios: readonly (readonly [Job, Job])[];
}

export interface Checkout {
  readonly root: string;
  /** The one language to update, if not those that are on by default. */
  readonly lang: string | undefined;
  /** Gazelle, and any further flags for it. */
  readonly gazelle: readonly string[] | undefined;
  /** A source, and a line to put before its first import. */
  readonly edit: { readonly path: string; readonly line: string } | undefined;
}

/** A real repository. Its deps may be stale, and some imports unresolved. */
export function checkoutSuite({ root, lang, gazelle, edit }: Checkout, scratch: string): Suite {
  const { read, stat } = floors(root, lang);
  const flags = lang === undefined ? [] : ["--lang", lang];
  const { cold, warm } = wholeRuns(root, join(scratch, "checkout-cache"), [0, 1, 3], flags);
  const runs = [cold, warm];
  if (edit) {
    const change = (text: string): string =>
      text.replace(/^(?=#?import|#include|from )/m, `${edit.line}\n`);
    runs.push({ ...withEdit(warm, edit.path, change, scratch), name: "warm, a new import" });
  }
  const peers = (gazelle === undefined ? [] : [gazelle]).map((words): Job => {
    // Without GOPROXY and -external, Gazelle asks the network about imports that it does not know.
    const command = [
      "env",
      "GOPROXY=off",
      ...words,
      "-mode=diff",
      `-repo_root=${root}`,
      "-external=static",
    ];
    return { name: "Gazelle", directory: root, command, statuses: [0, 1] };
  });
  return {
    title: root,
    jobs: [read, stat, ...peers, ...runs],
    ratios: [
      ...peers.flatMap((peer) => runs.map((run) => [run, peer] as const)),
      [cold, read],
      [warm, stat],
    ],
  };
}

/** A generated monorepo, with one of a tenth of its size and a small one to hold it against. */
export function generatedSuite(packages: number, scratch: string): Suite {
  function generate(name: string, size: number): string {
    console.error(`Generating ${size} packages`);
    generateWorkspace(join(scratch, name), size);
    return join(scratch, name);
  }
  const root = generate("whole", packages);
  const tenthRoot = generate("tenth", Math.ceil(packages / 10));
  const smallRoot = generate("small", SMALL);

  const { read, stat } = floors(root);
  const { cold, warm } = wholeRuns(root, `${root}-cache`, [0]);
  const tenth = {
    ...wholeRuns(tenthRoot, `${tenthRoot}-cache`, [0]).cold,
    name: "empty cache, a tenth of the files",
  };
  const edited = afterEdit(warm, packages, NEW_DEP, scratch);
  const parts = [SAME_DEPS, NEW_DEP].map((edit) => {
    const large = afterEdit(lastPackageRun(root, packages), packages, edit, scratch);
    const small = afterEdit(lastPackageRun(smallRoot, SMALL), SMALL, edit, scratch);
    return [large, { ...small, name: `${small.name}, ${SMALL} packages` }] as const;
  });
  return {
    title: `${packages} packages, ${packages * FILES_PER_PACKAGE} TypeScript files`,
    jobs: [read, stat, cold, warm, edited, tenth, ...parts.flat()],
    ratios: [[cold, read], [warm, stat], [edited, warm], ...parts, [cold, tenth]],
  };
}

function floors(directory: string, lang?: string): Record<"read" | "stat", Job> {
  const analyzers = ANALYZERS.filter(({ name, optIn }) =>
    lang === undefined ? !optIn : name === lang,
  );
  const floor = (kind: string): Job => {
    const command = [
      process.execPath,
      FLOOR,
      kind,
      ...analyzers.flatMap(({ extensions }) => extensions),
    ];
    return { name: `${kind} floor`, directory, command, statuses: [0] };
  };
  return { read: floor("read"), stat: floor("stat") };
}

function deplark(cache: string, ...args: string[]): string[] {
  return [process.execPath, DEPLARK, "--diff", "--cache-dir", cache, ...args];
}

/** The warm run has to come after the cold one, which fills its cache. */
function wholeRuns(
  directory: string,
  cache: string,
  statuses: readonly number[],
  flags: readonly string[] = [],
): Record<"cold" | "warm", Job> {
  const warm = { name: "warm", directory, command: deplark(cache, ...flags), statuses };
  const prepare = (): void => rmSync(cache, { recursive: true, force: true });
  return { cold: { ...warm, name: "empty cache", prepare }, warm };
}

interface Edit {
  readonly name: string;
  /** What the last package of a workspace of this size comes to import. */
  readonly specifier: (packages: number) => string;
  readonly status: number;
}

const SAME_DEPS: Edit = { name: "same deps", specifier: () => "./model", status: 0 };

/** The package before the last has about the most below it, where a cycle has to be sought. */
const NEW_DEP: Edit = {
  name: "new dep",
  specifier: (packages) => packagePath(packages - 2).replace("packages", "@repo"),
  status: 1,
};

function lastPackageRun(directory: string, packages: number): Job {
  const command = deplark(`${directory}-cache`, packagePath(packages - 1));
  return { name: "one directory", directory, command, statuses: [0] };
}

/** A run with a cache from before a file of the last package gained an import. */
function afterEdit(job: Job, packages: number, edit: Edit, scratch: string): Job {
  const change = (text: string): string => `import "${edit.specifier(packages)}";\n${text}`;
  const edited = withEdit(job, join(packagePath(packages - 1), "index.ts"), change, scratch);
  return { ...edited, name: `${job.name}, ${edit.name}`, statuses: [edit.status] };
}

function withEdit(job: Job, path: string, change: (text: string) => string, scratch: string): Job {
  const file = join(job.directory, path);
  const before = readFileSync(file, "utf8");
  return {
    ...job,
    prepare() {
      runOnce(job, scratch);
      writeFileSync(file, change(before));
    },
    restore: () => writeFileSync(file, before),
  };
}
